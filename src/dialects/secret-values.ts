import { APOSTROPHE, BACKTICK, bomLength, QUOTE } from "../source/bytes.js";
import { looksSecret } from "../source/secrets.js";
import type { Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import { type Dialect, isFlat, type Item, MULTILINE } from "./dialect.js";

/** The values that lie under a secret key, however many lines or levels away that key is. */
export function findSecretValues(bytes: Uint8Array, dialect: Dialect): Span[] {
  const found: Span[] = [];
  const insideSecret: boolean[] = [];
  const flat = isFlat(dialect.family);

  const isSecret = ({ keyStart, keyEnd }: Item): boolean =>
    insideSecret.at(-1) === true || (keyStart !== -1 && looksSecret(byteString(bytes, keyStart, keyEnd)));

  dialect.parse(bytes, bomLength(bytes), {
    wantsDropped: true,
    fault() {},
    open: (item) => insideSecret.push(isSecret(item)),
    close: () => insideSecret.pop(),
    pair(item) {
      if ((flat && !(item.traits & MULTILINE)) || !isSecret(item)) return;
      const first = bytes[item.valueStart];
      const opener = first === QUOTE || first === APOSTROPHE || first === BACKTICK ? 1 : 0;
      const closer = opener && bytes[item.valueEnd - 1] === first ? 1 : 0;
      const span = { start: item.valueStart + opener, end: item.valueEnd - closer };
      if (span.start < span.end) found.push(span);
    },
  });
  return found;
}
