import type { Rule } from "../../src/lint/rule.js";
import type { Span } from "../../src/source/span.js";
import { inFlatDialects } from "../shared/levels.js";

const fold = (byte: number): number => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte);

function sortsBefore(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): boolean {
  for (; a < aEnd && b < bEnd; a++, b++) {
    if (fold(bytes[a]!) !== fold(bytes[b]!)) return fold(bytes[a]!) < fold(bytes[b]!);
  }
  return b < bEnd;
}

export const keyOrder: Rule<Span & { previous: Span }> = {
  code: "L.11",
  name: "key-order",
  summary: "Keys are not in alphabetical order.",
  explanation:
    "Sorted keys are easier to find and to merge. Letter case is ignored, and a blank line starts a new group. There is no fix, because comments belong to their lines and a value may refer to an earlier one.",
  examples: { dialect: "kv", bad: "PORT=80\nHOST=db\n", good: "HOST=db\nPORT=80\n" },
  levels: inFlatDialects("off"),
  dotenvLinter: ["UnorderedKey"],
  create({ bytes }, report) {
    let previousStart = 0;
    let previousEnd = 0;
    return {
      blank: () => (previousEnd = previousStart),
      pair({ keyStart: start, keyEnd: end }) {
        if (sortsBefore(bytes, start, end, previousStart, previousEnd)) {
          report({ start, end, previous: { start: previousStart, end: previousEnd } });
        }
        previousStart = start;
        previousEnd = end;
      },
    };
  },
  describe: (key, file) => ({
    message: `${file.quote(key)} is out of order`,
    label: "this key sorts earlier",
    labels: [{ ...key.previous, message: "than this one" }],
    help: `move it above ${file.quote(key.previous)}, or start a new group with a blank line`,
  }),
};
