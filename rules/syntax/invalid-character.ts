import type { Description, LintFile, Rule } from "../../src/lint/rule.js";
import { CR, LF, NUL } from "../../src/source/bytes.js";
import { describeCharacter } from "../../src/source/characters.js";
import { remove, type Span, spanAt } from "../../src/source/span.js";
import { codePointAt } from "../../src/source/utf8.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, unsafeFix } from "../shared/describing.js";
import { inEveryDialect, specUrl } from "../shared/levels.js";
import { toLineFeeds } from "../../src/source/line-ends.js";

function describeCarriageReturn(fault: Span, { bytes, source }: LintFile): Description {
  const line = source.lineAround(fault.start);
  if (line.end < bytes.length && bytes.subarray(fault.start, line.end).every((byte) => byte === CR)) {
    return {
      message: "this line ends in more than one carriage return",
      label: "an extra CR, left by converting the line ends twice",
      help: "delete it, so that the line ends in LF or CRLF",
      fix: unsafeFix("delete the extra carriage return", remove(fault.start, line.end)),
    };
  }
  return {
    message: "a carriage return alone does not end a line",
    label: "a CR-only line end, as on classic Mac OS",
    help: "save the file with LF or CRLF line ends",
    fix: { message: "turn the carriage returns into line feeds", safe: false, edits: toLineFeeds(bytes, line) },
  };
}

function describeNul(fault: Span, file: LintFile): Description {
  const isWide =
    /^\0[^\0]\0[^\0]\0|^\0\r?\0?\n/.test(headOf(file, spanAt(fault.start, 5))) ||
    (file.bytes[fault.start - 1] === LF && file.bytes[fault.start - 2] === NUL);
  return {
    message: "this line holds a NUL character",
    label: isWide ? "padding of UTF-16 text" : "C programs stop reading here",
    help: isWide ? "Windows PowerShell's `>>` appends UTF-16; retype these lines in an editor" : "delete it",
  };
}

export const invalidCharacter: Rule<Fault<"invalid-character">> = {
  code: "B.3",
  name: "invalid-character",
  subject: "invalid-character",
  url: specUrl("invalid_character_error"),
  summary: "The file holds a character that its format forbids.",
  explanation:
    "NUL cuts a value short in C programs and environment variables, and a carriage return with no line feed makes several lines read as one. Both are errors in comments too. VOLL allows carriage returns. The KEVS parser rejects CRLF line ends, which gives one error for the file. KDL v2 forbids control characters and those that change the direction of text.",
  examples: { dialect: "kv", bad: "HOST=db\rPORT=5432\n", good: "HOST=db\nPORT=5432\n" },
  levels: inEveryDialect("error"),
  describe(fault, file) {
    const { bytes, dialect } = file;
    if (fault.cause === "crlf") {
      return {
        message: `this file has ${bytes[fault.end] === LF ? "Windows (CRLF)" : "CR-only"} line ends, which the KEVS parser rejects`,
        label: "the first carriage return",
        help: "save the file with LF line ends",
        fix: {
          message: "convert the line ends to LF",
          safe: false,
          edits: toLineFeeds(bytes, spanAt(0, bytes.length)),
        },
      };
    }
    const point = codePointAt(bytes, fault.start);
    if (point === CR) return describeCarriageReturn(fault, file);
    if (point === NUL) return describeNul(fault, file);
    return {
      message: `${dialect.title} does not allow this character`,
      label: describeCharacter(point),
      help: `delete it, or write \`\\u{${point.toString(16)}}\` in a quoted string`,
      fix: unsafeFix("delete the character", remove(fault.start, fault.end)),
    };
  },
};
