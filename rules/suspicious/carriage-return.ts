import type { Rule } from "../../src/lint/rule.js";
import { CR, find, LF } from "../../src/source/bytes.js";
import { spanAt } from "../../src/source/span.js";
import { HAS_CR } from "../../src/syntax/item.js";
import { toLineFeeds } from "../../src/source/line-ends.js";

export const carriageReturn: Rule = {
  code: "L.7",
  name: "carriage-return",
  summary: "Values in a VOLL file hold carriage returns.",
  explanation:
    "Only LF ends a line in VOLL. A file with Windows line ends is valid, but each of its values ends in an invisible CR. One warning is given for the file.",
  examples: { dialect: "voll", bad: "theme=dark\r\n", good: "theme=dark\n" },
  misreadings: { cr: { does: "keeps the CR of a Windows line end", label: "this is part of the value" } },
  levels: { voll: "warn" },
  trigger: HAS_CR,
  create({ bytes }, report) {
    let isReported = false;
    const reportOnce = (at: number): void => {
      if (!isReported) report(spanAt(at, 1));
      isReported = true;
    };
    return {
      pair({ valueStart, valueEnd }) {
        const at = find(bytes, CR, valueStart, valueEnd);
        if (at < valueEnd) reportOnce(at);
      },
      comment(start, end) {
        // With CR-only line ends, a comment swallows the entries after it.
        const at = find(bytes, CR, start, end);
        if (at < end - 1) reportOnce(at);
      },
    };
  },
  describe(span, { bytes }) {
    const isCrlf = bytes[span.end] === LF;
    const edits = toLineFeeds(bytes, spanAt(0, bytes.length));
    return {
      message: isCrlf
        ? "this file has Windows (CRLF) line ends, and VOLL keeps the CR"
        : "a carriage return does not end a line in VOLL",
      label: isCrlf ? "this is part of the value" : "the line goes on after this",
      help: "save the file with LF line ends",
      fix: { message: "convert the line ends to LF", safe: false, edits },
    };
  },
};
