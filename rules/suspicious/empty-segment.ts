import type { Rule } from "../../src/lint/rule.js";
import { DOT, find } from "../../src/source/bytes.js";
import { collectEdits } from "../../src/source/edits.js";
import { remove, type Span } from "../../src/source/span.js";
import { DOTTED_KEY } from "../../src/syntax/item.js";
import { rewrite } from "../shared/describing.js";

/** The next run of dots that is doubled or ends the key. */
function findExtraDots(bytes: Uint8Array, from: number, keyEnd: number): Span | undefined {
  for (let start = find(bytes, DOT, from, keyEnd); start < keyEnd; start = find(bytes, DOT, start + 1, keyEnd)) {
    let end = start + 1;
    while (end < keyEnd && bytes[end] === DOT) end++;
    if (end === keyEnd || end > start + 1) return { start, end };
  }
  return undefined;
}

export const emptySegment: Rule<Span & { key: Span }> = {
  code: "L.8",
  name: "empty-segment",
  summary: "A VOLL key has doubled or trailing dots.",
  explanation:
    "A nested look-up ignores the extra dots and a direct look-up does not, so the key is found one way and missed the other.",
  examples: { dialect: "voll", bad: "ui..theme=dark\n", good: "ui.theme=dark\n" },
  levels: { voll: "warn" },
  trigger: DOTTED_KEY,
  create: ({ bytes }, report) => ({
    pair({ keyStart, keyEnd }) {
      const dots = findExtraDots(bytes, keyStart, keyEnd);
      if (dots) report({ ...dots, key: { start: keyStart, end: keyEnd } });
    },
  }),
  describe({ start, end, key }, file) {
    const edits = collectEdits(file.bytes, function* () {
      for (let dots: Span | undefined = { start, end }; dots; dots = findExtraDots(file.bytes, dots.end, key.end)) {
        yield remove(dots.end === key.end ? dots.start : dots.start + 1, dots.end);
      }
    });
    return {
      message: `${file.quote(key)} has an empty part`,
      label: end === key.end ? "nothing follows the dot" : "nothing stands between these dots",
      ...rewrite("remove the extra dots", edits),
    };
  },
};
