import type { Rule } from "../../src/lint/rule.js";
import { CR, LF, lineEndOf } from "../../src/source/bytes.js";
import { collectEdits } from "../../src/source/edits.js";
import { replace, type Span } from "../../src/source/span.js";
import { indexOfText } from "../../src/source/utf8.js";

/** The line ends that differ from the file's first. */
function* oddLineEnds(bytes: Uint8Array): Generator<Span> {
  const usesCrlf = lineEndOf(bytes) === "\r\n";
  for (let at = bytes.indexOf(LF); at !== -1; at = bytes.indexOf(LF, at + 1)) {
    if ((bytes[at - 1] === CR) !== usesCrlf) yield { start: usesCrlf ? at : at - 1, end: at };
  }
}

export const mixedLineEndings: Rule = {
  code: "L.14",
  name: "mixed-line-endings",
  summary: "Some lines end in LF and others in CRLF.",
  explanation:
    "The mix is valid, but it makes diffs noisy, and shows that several tools have written to the file. One warning is given, at the first line that differs from line 1.",
  examples: { dialect: "kv", bad: "HOST=db\nPORT=80\r\n", good: "HOST=db\nPORT=80\n" },
  levels: { kv: "off", voll: "off", dotenv: "off", ecf: "off", kdl: "off" },
  create: ({ bytes }, report) => ({
    end() {
      const [first] = oddLineEnds(bytes);
      if (first) report(first);
    },
  }),
  describe({ start, end }, { bytes, dialect }) {
    const [own, usual] = start < end ? ["CRLF", "LF"] : ["LF", "CRLF"];
    const edits = collectEdits(bytes, function* () {
      for (const span of oddLineEnds(bytes)) yield replace(span, start < end ? "" : "\r");
    });
    // In VOLL, and in the strings of KDL v1, a CR is part of a value. Before another CR it is an error.
    const safe = !dialect.keepsCr && indexOfText(bytes, "\r\r", 0) === -1;
    return {
      message: "this file mixes LF and CRLF line ends",
      label: `this line ends in ${own}, and the first line in ${usual}`,
      help: `save the file with ${dialect.spelling.needsLf ? "LF" : usual} line ends`,
      fix:
        dialect.spelling.needsLf && usual === "CRLF"
          ? undefined
          : { message: `end every line in ${usual}`, safe, edits },
    };
  },
};
