import type { Rule } from "../../src/lint/rule.js";
import { replace, spanAt } from "../../src/source/span.js";
import { byteString } from "../../src/source/utf8.js";
import { UNUSUAL } from "../../src/syntax/item.js";
import { headOf, rewrite } from "../shared/describing.js";

// U+2018 to U+201E, as bytes, around text that has none of them. A straight quote may stand at the end.
const CURLY = /^\xe2\x80[\x98-\x9e](?:(?!\xe2\x80[\x9c-\x9e]).)*?(\xe2\x80[\x98-\x9e]|["'])$/s;
const LONGEST = 5000;

export const curlyQuotes: Rule = {
  code: "L.20",
  name: "curly-quotes",
  summary: "A value is wrapped in typographic quotes.",
  explanation:
    "Word processors and chat programs turn straight quotes into curly ones. No loader takes those for quotes, so they become part of the value.",
  examples: { dialect: "dotenv", bad: "NAME=“Ada”\n", good: 'NAME="Ada"\n' },
  levels: { dotenv: "warn" },
  trigger: UNUSUAL,
  create: ({ bytes }, report) => ({
    pair({ valueStart: start, valueEnd: end }) {
      if (bytes[start] === 0xe2 && end - start < LONGEST && CURLY.test(byteString(bytes, start, end)))
        report({ start, end });
    },
  }),
  describe(value, file) {
    const text = headOf(file, value, LONGEST);
    const closer = CURLY.exec(text)![1]!;
    const quote = /^\xe2\x80[\x9c-\x9e]/.test(text) ? '"' : "'";
    const description = {
      message: "curly quotes do not quote a value",
      label: "every loader keeps them as part of it",
    };
    const inner = text.slice(3, -closer.length);
    if (inner.includes(quote) || inner.endsWith("\\"))
      return { ...description, help: "replace them with straight quotes" };
    const edits = [
      replace(spanAt(value.start, 3), quote),
      replace({ start: value.end - closer.length, end: value.end }, quote),
    ];
    return { ...description, ...rewrite("use straight quotes", edits) };
  },
};
