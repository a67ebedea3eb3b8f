import type { Rule } from "../../src/lint/rule.js";
import { replace, spanAt } from "../../src/source/span.js";
import { HAS_HASH } from "../../src/syntax/item.js";
import { headOf, unsafeFix } from "../shared/describing.js";
import { findUrlPassword } from "../shared/values.js";

export const urlPassword: Rule = {
  code: "L.26",
  name: "url-password",
  summary: "The password in a URL holds a `#`.",
  explanation:
    "In a URL a `#` starts the fragment, so the program finds no host, or the wrong one. Quotes around the value do not help: the `#` must be written `%23`, and likewise `/` as `%2F` and `?` as `%3F`.",
  examples: {
    dialect: "dotenv",
    bad: "DATABASE_URL=mysql://app:red#fox@db/shop\n",
    good: "DATABASE_URL=mysql://app:red%23fox@db/shop\n",
  },
  levels: { dotenv: "warn" },
  trigger: HAS_HASH,
  create: ({ bytes }, report) => ({
    pair({ valueStart, end }) {
      const password = findUrlPassword(bytes, valueStart, end);
      if (password) report(password);
    },
  }),
  describe(password, file) {
    const signs = [...headOf(file, password, Infinity).matchAll(/\$\{[^}]*\}|[#/?]/g)].filter(
      ([sign]) => sign.length === 1,
    );
    const edits = signs.map(({ 0: sign, index }) =>
      replace(spanAt(password.start + index, 1), encodeURIComponent(sign)),
    );
    return {
      message: "the password in this URL holds a `#`",
      label: "a URL ends at the `#`, in quotes or not",
      help: "in the password, put `%23` for each `#`, `%2F` for `/` and `%3F` for `?`",
      fix: unsafeFix("percent-encode the password", ...edits),
    };
  },
};
