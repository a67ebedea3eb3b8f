import {
  BACKSLASH,
  byteSet,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CR,
  isBlank,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SEMICOLON,
  startsWith,
  TAB,
  trimBlanks,
} from "../source/bytes.js";
import { spanAt } from "../source/span.js";
import type { Fault } from "./fault.js";

// How KEVS and KDL, the dialects with nested blocks, find their feet after a mistake.

const BEFORE_OPENING = byteSet(" \t=(){[;,-");
const AFTER_CLOSING = byteSet(" \t\r\n=)}];,{");

/** The next quote that no backslash escapes, or `end`. */
export function nextQuote(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
  return Math.min(at, end);
}

/** Where a string that runs into `end` most likely ended: before the punctuation there. */
function likelyEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = trimBlanks(bytes, start, end);
  while (
    at > start &&
    (isBlank(bytes[at - 1]) || ";{}]".includes(String.fromCharCode(bytes[at - 1]!)) || startsWith(bytes, at - 2, " \\"))
  )
    at--;
  return at;
}

/** A `\"` with no partner in its string, standing where a string may end, was meant to close it. */
function escapedCloser(bytes: Uint8Array, open: number, end: number): Fault<"unterminated-string"> | undefined {
  const escaped: number[] = [];
  for (let at = open + 1; at < end && escaped.length < 2; at += bytes[at] === BACKSLASH ? 2 : 1)
    if (bytes[at] === BACKSLASH && bytes[at + 1] === QUOTE) escaped.push(at + 1);
  const [at] = escaped;
  if (at === undefined || escaped.length > 1 || !AFTER_CLOSING[bytes[at + 1] ?? LF]) return undefined;
  return { kind: "unterminated-string", ...spanAt(open, 1), closer: '"', cause: "backslash", at };
}

export function lostCloser(bytes: Uint8Array, open: number, lineEnd: number): Fault<"unterminated-string"> {
  const at = likelyEnd(bytes, open + 1, lineEnd);
  const fault = { kind: "unterminated-string", ...spanAt(open, 1), closer: '"' } as const;
  if (at - 2 > open && bytes[at - 1] === QUOTE && bytes[at - 2] === BACKSLASH)
    return { ...fault, cause: "backslash", at: at - 1 };
  return escapedCloser(bytes, open, lineEnd) ?? { ...fault, cause: "no-closer", at };
}

/** If the quotes in this part of a line do not pair up, the fault of the first one that stands where none should. */
export function findLostQuote(
  bytes: Uint8Array,
  from: number,
  lineEnd: number,
  commentMarker: string,
): Fault | undefined {
  let suspect: Fault | undefined;
  for (let at = from; at < lineEnd; at++) {
    if (startsWith(bytes, at, commentMarker) && (at === from || isBlank(bytes[at - 1]))) break;
    if (bytes[at] !== QUOTE) continue;
    const close = nextQuote(bytes, at + 1, lineEnd);
    if (!suspect && at > from && !BEFORE_OPENING[bytes[at - 1]!]) {
      suspect = { kind: "unterminated-string", ...spanAt(at, 1), cause: "no-opener", closer: '"' };
    }
    if (close === lineEnd) return suspect ?? lostCloser(bytes, at, lineEnd);
    if (!suspect && close + 1 < lineEnd && !AFTER_CLOSING[bytes[close + 1]!]) {
      suspect = escapedCloser(bytes, at, close);
      suspect ??= { kind: "unterminated-string", ...spanAt(at, 1), cause: "no-closer", closer: '"' };
    }
    at = close;
  }
  return undefined;
}

/**
 * Where to go on in a line whose quotes cannot be trusted, so that its brackets still count: at a closer that it
 * did not open, at an opener or a KDL line continuation that ends it, or else at its end.
 */
export function resumeInLine(bytes: Uint8Array, from: number, lineEnd: number, withLists: boolean): number {
  let depth = 0;
  let opener = -1;
  for (let at = from; at < lineEnd; at++) {
    const byte = bytes[at];
    if (byte === OPEN_BRACE || (withLists && byte === OPEN_BRACKET)) {
      depth++;
      opener = at;
    } else if (byte === CLOSE_BRACE || (withLists && byte === CLOSE_BRACKET)) {
      if (depth > 0) depth--;
      else if (isBlank(bytes[at - 1]) || bytes[at - 1] === SEMICOLON) return at;
    }
  }
  const last = trimBlanks(bytes, from, lineEnd) - 1;
  const isContinued = !withLists && bytes[last] === BACKSLASH && isBlank(bytes[last - 1]);
  return (depth > 0 && opener === last) || isContinued ? last : lineEnd;
}

/** The width of the blanks before `at` if it is the first thing on its line, or else -1. */
export function indentAt(bytes: Uint8Array, at: number): number {
  let width = 0;
  let before = at - 1;
  for (; before >= 0 && isBlank(bytes[before]); before--) width += bytes[before] === TAB ? 4 : 1;
  return before < 0 || bytes[before] === LF || bytes[before] === CR || (before === 2 && bytes[0] === 0xef) ? width : -1;
}

/** The end of the last text before `at`. */
export function endOfTextBefore(bytes: Uint8Array, at: number): number {
  while (at > 0 && (isBlank(bytes[at - 1]) || bytes[at - 1] === LF || bytes[at - 1] === CR)) at--;
  return at;
}
