import {
  BACKTICK,
  byteSet,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  endOfLine,
  EQUALS,
  find,
  HASH,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SEMICOLON,
  skipBlanks,
  trimBlanks,
} from "../../source/bytes.js";
import { nextQuote } from "../../syntax/recovery.js";

const AFTER_VALUE = byteSet(";,\r\n#]}");

/**
 * The closing delimiter of the string at `open`, or -1. Both kinds of string may run over several lines, but a
 * delimiter on a later line that stands like an opening one means that this string lost its own.
 */
export function findStringEnd(bytes: Uint8Array, open: number): number {
  const { length } = bytes;
  const close = bytes[open] === QUOTE ? nextQuote(bytes, open + 1, length) : find(bytes, BACKTICK, open + 1, length);
  if (close === length) return -1;
  if (bytes[close + 1] === SEMICOLON || find(bytes, LF, open, close) === close) return close;
  const next = skipBlanks(bytes, close + 1, length);
  const standsLikeCloser = next === length || AFTER_VALUE[bytes[next]!] === 1;
  return standsLikeCloser && bytes[trimBlanks(bytes, open, close) - 1] !== EQUALS ? close : -1;
}

/** For each kind of closer, how many more the file opens than it closes. Both are 0 in a valid file. */
export function countOwed(bytes: Uint8Array): Map<number, number> {
  let braces = 0;
  let brackets = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === HASH) at = endOfLine(bytes, at);
    else if (byte === QUOTE || byte === BACKTICK) at = Math.max(at, findStringEnd(bytes, at));
    else if (byte === OPEN_BRACE) braces++;
    else if (byte === CLOSE_BRACE) braces--;
    else if (byte === OPEN_BRACKET) brackets++;
    else if (byte === CLOSE_BRACKET) brackets--;
  }
  return new Map([
    [CLOSE_BRACE, braces],
    [CLOSE_BRACKET, brackets],
  ]);
}
