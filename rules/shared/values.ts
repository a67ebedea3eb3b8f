import { APOSTROPHE, CR, find, HASH, isBlank, QUOTE, skipBlanks } from "../../src/source/bytes.js";
import { byteString } from "../../src/source/utf8.js";
import type { Item } from "../../src/syntax/item.js";
import { nextQuote } from "../../src/syntax/recovery.js";

/** The end of a Kv or VOLL value, short of the CR that `carriage-return` reports. */
export const endBeforeCr = (bytes: Uint8Array, { valueStart, valueEnd }: Item): number =>
  valueEnd > valueStart && bytes[valueEnd - 1] === CR ? valueEnd - 1 : valueEnd;

/**
 * Where a Kv or VOLL value turns into what looks like a comment, or `end`: at a `#` outside quotes, with a blank
 * before it and words after it. `#fff`, `room #12` and `/page#top` are not comments.
 */
export function findComment(bytes: Uint8Array, valueStart: number, end: number): number {
  const first = skipBlanks(bytes, valueStart, end);
  let quotesPair = true;
  for (let at = first; at < end; at++) {
    const byte = bytes[at];
    if (quotesPair && (byte === QUOTE || (byte === APOSTROPHE && at === first))) {
      const close = byte === QUOTE ? nextQuote(bytes, at + 1, end) : find(bytes, byte, at + 1, end);
      if (close < end) at = close;
      else quotesPair = false;
    }
    if (byte !== HASH || at === valueStart || !isBlank(bytes[at - 1])) continue;
    if (isBlank(bytes[at + 1]) && skipBlanks(bytes, at + 1, end) < end) return at;
    // With no space after it, it takes several words to make a comment.
    if (/^#(?![\da-f]{3,8}\b)[a-z]+ [a-z]+ [a-z]/i.test(byteString(bytes, at, Math.min(end, at + 60)))) return at;
  }
  return end;
}
