import { perSource, type Source } from "../source/source.js";
import { firstEndingAfter, mergeSpans, type Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import { secretsInCode } from "./code.js";
import { secretsInLine, trimmed } from "./line.js";
import { restOfPem, spilledSecrets } from "./spills.js";

const parsedSecrets = perSource((source) => source.findSecrets?.() ?? []);
const declaredMasks = perSource((source) => source.findDeclared?.());
const masksByLine = perSource(() => new Map<number, Span[]>());
const SHORT_LINE = 1000;

/** The parts of ordered spans that lie in a line, counted from its start. */
function partsIn(spans: readonly Span[], text: string, start: number): Span[] {
  const end = start + text.length;
  const parts: Span[] = [];
  for (let i = firstEndingAfter(spans, start); i < spans.length && spans[i]!.start < end; i++)
    parts.push(...trimmed(text, Math.max(spans[i]!.start, start) - start, Math.min(spans[i]!.end, end) - start));
  return parts;
}

/** Every mask of every output is decided here, so this is where to add to them or to lift one. */
function findMasks(source: Source, line: number): Span[] {
  const { start, end } = source.line(line);
  const text = byteString(source.bytes, start, end);
  const found = source.isCode
    ? secretsInCode(text).concat(restOfPem(source, line, text))
    : secretsInLine(text).concat(spilledSecrets(source, line, text));
  let guessed = found.concat(partsIn(parsedSecrets(source), text, start));
  const { hidden = [], shown = [] } = declaredMasks(source) ?? {};
  for (const open of partsIn(shown, text, start)) {
    guessed = guessed.flatMap((mask) => [
      ...trimmed(text, mask.start, Math.min(mask.end, open.start)),
      ...trimmed(text, Math.max(mask.start, open.end), mask.end),
    ]);
  }
  const masks = mergeSpans(guessed.concat(partsIn(hidden, text, start)));
  for (const mask of masks) {
    mask.start += start;
    mask.end += start;
  }
  return masks;
}

/** The masks that overlap a range of one line, in order. */
export function masksIn(source: Source, { start, end }: Span): Span[] {
  const line = source.lineAt(start);
  const known = masksByLine(source);
  let masks = known.get(line);
  if (!masks) {
    if (known.size > 1000) {
      for (const other of known.keys()) {
        if (source.lineStart(other + 1) - source.lineStart(other) < SHORT_LINE) known.delete(other);
      }
      if (known.size > 500) known.clear();
    }
    known.set(line, (masks = findMasks(source, line)));
  }
  const first = firstEndingAfter(masks, start);
  let last = first;
  while (last < masks.length && masks[last]!.start < end) last++;
  return masks.slice(first, last);
}
