import type { Rule } from "../../src/lint/rule.js";

export const urlPassword: Rule = {
  code: "L.26",
  name: "url-password",
  summary: "The password in a URL holds a character that breaks the URL.",
  explanation:
    "In a URL a `#`, `/` or `?` ends the part that holds the password, so the program finds no host, or the wrong one. Many parsers also fail on `@`, `[`, `]`, a space, and a `%` that starts no escape. Quotes around the value do not help. Each of them must be percent-encoded, as `#` is by `%23`.",
  examples: {
    dialect: "dotenv",
    bad: "DATABASE_URL=mysql://app:red#fox@db/shop\n",
    good: "DATABASE_URL=mysql://app:red%23fox@db/shop\n",
  },
  misreadings: {
    "url-password": {
      is: "the password in this URL holds a character that breaks a URL",
      label: "it must be percent-encoded, in quotes or not",
      advice: "in the password, put `%23` for each `#`, `%2F` for `/`, `%3F` for `?` and `%40` for `@`",
    },
  },
  levels: { dotenv: "warn" },
};
