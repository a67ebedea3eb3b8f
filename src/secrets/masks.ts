import { patternOf, Patterns } from "../source/numbered.js";
import { perSource, type Source } from "../source/source.js";
import { firstEndingAfter, mergeSpans, type Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import { secretsInCode } from "./code.js";
import { secretsInLine, trimmed } from "./line.js";
import { restOfPem, spilledSecrets } from "./spills.js";

const parsedSecrets = perSource((source) => source.findSecrets?.() ?? []);
const masksByLine = perSource(() => new Map<number, Span[]>());
const SHORT_LINE = 1000;

const secretsByPattern = new Patterns<Span[]>();

function secretsOf(bytes: Uint8Array, start: number, text: string): Span[] {
  if (text.length > SHORT_LINE) return secretsInLine(text);
  const pattern = patternOf(bytes, start, start + text.length);
  const secrets = secretsByPattern.get(pattern) ?? secretsByPattern.keep(pattern, secretsInLine(text));
  return secrets.map((span) => ({ start: span.start, end: span.end }));
}

/** Every mask of every output is decided here, so this is where to add to them or to lift one. */
function findMasks(source: Source, line: number): Span[] {
  const { start, end } = source.line(line);
  const text = byteString(source.bytes, start, end);
  const found = source.isCode
    ? secretsInCode(text).concat(restOfPem(source, line, text))
    : secretsOf(source.bytes, start, text).concat(spilledSecrets(source, line, text));
  const parsed = parsedSecrets(source);
  for (let i = firstEndingAfter(parsed, start); i < parsed.length && parsed[i]!.start < end; i++) {
    found.push(...trimmed(text, Math.max(parsed[i]!.start, start) - start, Math.min(parsed[i]!.end, end) - start));
  }
  const masks = mergeSpans(found);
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
