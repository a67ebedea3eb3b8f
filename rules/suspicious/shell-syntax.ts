import type { Rule } from "../../src/lint/rule.js";

export const shellSyntax: Rule = {
  code: "L.32",
  name: "shell-syntax",
  summary: "The file's loader takes part of a value for shell syntax.",
  explanation:
    "A shell acts on `&`, `;`, `<`, parentheses and inner quotes in a bare value, and other loaders on some of them. Several run what stands in `$(...)`.",
  examples: { dialect: "dotenv", loader: "shell", bad: "URL=http://db/?a=1&b=2\n", good: 'URL="http://db/?a=1&b=2"\n' },
  misreadings: {
    punctuation: { does: "takes this character for syntax", label: "this was meant as text" },
    command: {
      does: "takes this for a command",
      label: "a command substitution",
      advice: "put the value in single quotes if it is text, or silence this line if the command is meant",
    },
  },
  levels: { dotenv: "warn" },
};
