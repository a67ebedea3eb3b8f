import type { Rule } from "../../src/lint/rule.js";

export const curlyQuotes: Rule = {
  code: "L.20",
  name: "curly-quotes",
  summary: "A value is wrapped in typographic quotes.",
  explanation:
    "Word processors and chat programs turn straight quotes into curly ones. No loader takes those for quotes, so they become part of the value.",
  examples: { dialect: "dotenv", bad: "NAME=“Ada”\n", good: 'NAME="Ada"\n' },
  misreadings: {
    curly: {
      is: "curly quotes do not quote a value",
      label: "every loader keeps them as part of it",
      advice: "replace them with straight quotes",
    },
  },
  levels: { dotenv: "warn" },
};
