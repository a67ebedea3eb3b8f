import type { Rule } from "../../src/lint/rule.js";
import { ON_ONE_LINE } from "../shared/describing.js";

export const unsupportedSyntax: Rule = {
  code: "L.33",
  name: "unsupported-syntax",
  summary: "The file's loader does not know a form that other loaders do.",
  explanation:
    "Some loaders have no `export`, no indentation, or no values over several lines. The rule also reports whatever else makes a loader refuse the file or lose a line, such as variables that refer to each other, or an open quote in a comment.",
  examples: { dialect: "dotenv", loader: "systemd", bad: "export PORT=80\n", good: "PORT=80\n" },
  misreadings: {
    export: { does: "does not take `export` here", label: "a word of the shell" },
    lines: {
      does: "has no values over several lines",
      label: "the value runs on",
      advice: ON_ONE_LINE,
    },
    indent: { does: "does not take an indented line", label: "this line is indented" },
    "padded-end": {
      does: 'takes a last line that ends in `="` for the start of another value',
      label: "the value was meant to end here",
    },
    "comment-text": {
      does: "acts on a quote or a backslash in this comment",
      label: "this was meant as a comment",
      advice: "close the quote in the comment, or delete the backslash at its end",
    },
    "blank-line": {
      does: "takes this line of blanks for the start of a key",
      label: "only blanks",
      advice: "delete the blanks",
    },
    other: { does: "stumbles over this line", label: "other loaders may read it" },
  },
  levels: { dotenv: "warn" },
};
