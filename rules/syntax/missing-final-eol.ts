import type { Rule } from "../../src/lint/rule.js";
import { CR, find } from "../../src/source/bytes.js";
import { insert } from "../../src/source/span.js";
import { lineEndFor } from "../../src/syntax/dialect.js";
import type { Fault } from "../../src/syntax/fault.js";
import { safeFix } from "../shared/describing.js";
import { specUrl } from "../shared/levels.js";
import { toLineFeeds } from "../../src/source/line-ends.js";

export const missingFinalEol: Rule<Fault<"missing-final-eol">> = {
  code: "B.7",
  name: "missing-final-eol",
  subject: "missing-final-eol",
  url: specUrl("missing_final_eol_error"),
  summary: "The last line has no line end.",
  explanation:
    "Without a final line end a parser cannot tell a whole file from one that was cut short, so Kv and VOLL give no entry for that line. In any format, the next `echo KEY=value >> file` joins it. KEVS needs the line end only after a comment or trailing blanks.",
  examples: { dialect: "kv", bad: "PORT=8080", good: "PORT=8080\n" },
  levels: { kv: "error", voll: "error", dotenv: "warn", kevs: "error" },
  dotenvLinter: ["EndingBlankLine"],
  describe({ start }, file) {
    const { bytes, source, dialect } = file;
    const line = source.lineAround(start);
    if (find(bytes, CR, line.start, start) < start - 1) {
      // A comment or a shebang may hold all of such a file, and then nothing else names the cause.
      return {
        message: "the last line has no line end, because a carriage return alone is not one",
        label: "all since the last line feed is one line",
        help: "save the file with LF line ends",
        fix: { message: "turn the carriage returns into line feeds", safe: false, edits: toLineFeeds(bytes, line) },
      };
    }
    const effect = dialect.isLineByLine
      ? "this line is not read"
      : dialect.loaders
        ? "a line appended with `>>` would join this one"
        : `the ${dialect.title} parser fails here`;
    const endsInCr = bytes[start - 1] === CR;
    // A shell would take a new CR for part of the last value.
    const lineEnd = endsInCr || dialect.loaders ? "\n" : lineEndFor(file);
    return {
      message: "the last line has no line end",
      label: effect,
      help: endsInCr ? "save the file with LF line ends" : "press Enter at the end of the line",
      fix: safeFix("add the final line end", insert(start, lineEnd)),
    };
  },
};
