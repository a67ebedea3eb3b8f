import type { Rule } from "../../src/lint/rule.js";

export const ambiguousHash: Rule = {
  code: "L.18",
  name: "ambiguous-hash",
  summary: "An unquoted value holds a `#` that only some loaders take for a comment.",
  explanation:
    "Some loaders end an unquoted value at any `#`, and others need a blank before it. So `PASSWORD=ab#cd` is `ab` in one program and `ab#cd` in the next. In quotes, all agree.",
  examples: { dialect: "dotenv", bad: "COLOR=#fff\n", good: 'COLOR="#fff"\n' },
  misreadings: {
    hash: { does: "takes this `#` for the start of a comment", label: "the value was meant to go on" },
    "tight-comment": { does: "takes this `#` for part of the value", label: "this was meant as a comment" },
  },
  levels: { dotenv: "warn" },
};
