import type { Rule } from "../../src/lint/rule.js";

export const ambiguousEscape: Rule = {
  code: "L.24",
  name: "ambiguous-escape",
  summary: "A quoted value holds an escape that only some loaders resolve.",
  explanation:
    'Some loaders resolve only `\\n` and `\\r`, others also `\\t`, `\\\\` and `\\"`, and some end the value at an escaped quote. Such an escape is right for the loader that it was written for, so turn this on if several unknown ones read your files.',
  examples: { dialect: "dotenv", bad: 'SIZE="15\\" wide"\n', good: "SIZE='15\" wide'\n" },
  misreadings: {
    backslash: {
      does: "reads this backslash in its own way",
      label: "loaders disagree on escapes",
      advice: "write the character itself, in a kind of quote that the value does not hold",
    },
    continuation: { does: "does not join lines at a backslash", label: "this was meant to join the lines" },
  },
  levels: { dotenv: "off" },
};
