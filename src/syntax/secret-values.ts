import { findLooseSecrets } from "../secrets/blocks.js";
import { looksSecret } from "../secrets/keys.js";
import { bomLength, find, isQuote, LF } from "../source/bytes.js";
import { mergeSpans, type Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import { type Dialect, isFlat } from "./dialect.js";
import { type Item, MULTILINE } from "./item.js";

function withoutQuotes(bytes: Uint8Array, start: number, end: number): Span {
  const first = bytes[start];
  if (!isQuote(first)) return { start, end };
  return { start: start + 1, end: bytes[end - 1] === first ? end - 1 : end };
}

/** Goes by the text, since a broken value gives no item: of each line, all but its key and its punctuation. */
function* valuesInside(bytes: Uint8Array, from: number, to: number): Generator<Span> {
  for (let start = from; start < to; start = find(bytes, LF, start, to) + 1) {
    const text = byteString(bytes, start, find(bytes, LF, start, to));
    const key =
      start === from
        ? ""
        : (/^\s*(?:(?:\/\/|#+|\*) ?\s*)?[A-Za-z_][\w.-]*(?=[ \t]*[={]|[ \t]+[^\s;])/.exec(text)?.[0] ?? "");
    let first = key.length;
    let last = text.length;
    while (first < last && " \t={[".includes(text[first]!)) first++;
    while (last > first && " \t\r;{}]".includes(text[last - 1]!)) last--;
    if (/^(?:\/\/|#|\*)[\s}\];]*$/.test(text.slice(first))) continue;
    yield withoutQuotes(bytes, start + first, start + last);
  }
}

/** The values that lie under a secret key, however many lines or levels away that key is. */
export function findSecretValues(bytes: Uint8Array, dialect: Dialect): Span[] {
  const flat = isFlat(dialect);
  const loose = flat ? undefined : findLooseSecrets(bytes);
  const found = loose?.strings ?? [];
  for (const { start, end } of loose?.blocks ?? [])
    for (const span of valuesInside(bytes, start, end)) found.push(span);
  const isSecret = ({ keyStart, keyEnd }: Item): boolean =>
    keyStart !== -1 && looksSecret(byteString(bytes, keyStart, keyEnd));
  /** How deep the parser is inside the outermost secret block, and where that block's key ends. */
  let depth = 0;
  let from = 0;
  dialect.parse(bytes, bomLength(bytes), {
    wantsDropped: true,
    fault() {},
    open(item) {
      if (depth === 0) from = item.keyEnd;
      if (depth > 0 || isSecret(item)) depth++;
    },
    close(_opener, _closer, end) {
      if (depth > 0 && --depth === 0) for (const span of valuesInside(bytes, from, end)) found.push(span);
    },
    pair(item) {
      if ((flat && !(item.traits & MULTILINE)) || (depth === 0 && !isSecret(item))) return;
      found.push(withoutQuotes(bytes, item.valueStart, item.valueEnd));
    },
  });
  return mergeSpans(found);
}
