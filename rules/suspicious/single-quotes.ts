import type { Rule } from "../../src/lint/rule.js";
import { APOSTROPHE } from "../../src/source/bytes.js";
import { replace, spanAt } from "../../src/source/span.js";
import { byteString } from "../../src/source/utf8.js";
import { headOf, rewrite } from "../shared/describing.js";

const LONGEST = 2000;

export const singleQuotes: Rule = {
  code: "L.27",
  name: "single-quotes",
  summary: "Text is in single quotes, which do not quote in KDL.",
  explanation:
    "In KDL v2 a bare word may hold `'`. So `title 'two words'` is valid, and gives the two arguments `'two` and `words'`.",
  examples: { dialect: "kdl", bad: "title 'two words'\n", good: 'title "two words"\n' },
  levels: { kdl: "warn" },
  create: ({ bytes }, report) => ({
    pair({ valueStart: start }) {
      if (bytes[start] !== APOSTROPHE) return;
      const quoted = /^'[^\r\n]*?'(?=[\s;}]|$)/.exec(byteString(bytes, start, start + LONGEST));
      if (quoted) report(spanAt(start, quoted[0].length));
    },
  }),
  describe(span, file) {
    const text = headOf(file, span, LONGEST);
    const edits = [replace(spanAt(span.start, 1), '"'), replace(spanAt(span.end - 1, 1), '"')];
    return {
      message: "single quotes do not quote in KDL",
      label: /\s/.test(text) ? "these are several arguments, quotes included" : "the quotes are part of the value",
      ...(/["\\]/.test(text) ? { help: "use double quotes" } : rewrite("use double quotes", edits)),
    };
  },
};
