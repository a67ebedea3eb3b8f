import {
  APOSTROPHE,
  BACKSLASH,
  CR,
  endOfLine,
  EQUALS,
  find,
  HASH,
  LF,
  QUOTE,
  skipBlanks,
  startOfNextLine,
  startsWith,
  trimBlanks,
} from "../source/bytes.js";
import { spanAt } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import type { Fault } from "./fault.js";

/** Where a quoted value ends. With a fault and no `close`, reading goes on after the line at `resume`. */
export type Quoted = number | { fault: Fault; close?: number; resume: number };

const ENTRY = /^[ \t]*(?:export[ \t]+)?[A-Za-z_][\w.-]*[ \t]*=[ \t]*/;

const headOf = (bytes: Uint8Array, start: number): string =>
  byteString(bytes, start, find(bytes, LF, start, Math.min(start + 300, bytes.length)));

/** Whether only blanks or a comment follow, as loaders demand of a closing quote. */
function endsValue(bytes: Uint8Array, quote: number): boolean {
  const next = skipBlanks(bytes, quote + 1, bytes.length);
  return next === bytes.length || bytes[next] === LF || bytes[next] === CR || bytes[next] === HASH;
}

function backslashesBefore(bytes: Uint8Array, at: number): number {
  let from = at;
  while (bytes[from - 1] === BACKSLASH) from--;
  return at - from;
}

/** A forgotten quote after a PEM block is one mistake, not one for each line of the block. */
function skipPemBody(bytes: Uint8Array, open: number, lineEnd: number): number {
  if (!startsWith(bytes, open + 1, "-----BEGIN ")) return lineEnd;
  let end = lineEnd;
  for (let at = startOfNextLine(bytes, end); at < bytes.length; at = startOfNextLine(bytes, end)) {
    const text = headOf(bytes, at).trim();
    const isFooter = text.startsWith("-----END ");
    if (!isFooter && !/^[A-Za-z\d+/]+={0,2}$/.test(text)) break;
    end = endOfLine(bytes, at);
    if (isFooter) break;
  }
  return end;
}

function unterminated(bytes: Uint8Array, open: number, lineEnd: number, escaped: number, readsOnTo?: number): Quoted {
  const closer = String.fromCharCode(bytes[open]!);
  const resume = skipPemBody(bytes, open, lineEnd);
  const cause = escaped === -1 ? "no-closer" : "backslash";
  const at = escaped === -1 ? trimBlanks(bytes, open + 1, resume) : escaped;
  return { fault: { kind: "unterminated-string", ...spanAt(open, 1), cause, at, closer, readsOnTo }, resume };
}

/** Whether a quote on a later line more likely opens that line's own value than closes this one. */
function opensAnotherValue(bytes: Uint8Array, quote: number): boolean {
  const lineStart = bytes.lastIndexOf(LF, quote) + 1;
  if (ENTRY.exec(headOf(bytes, lineStart))?.[0].length !== quote - lineStart) return false;
  // `name="` is also how padded base64 ends. It opens a value only if another quote is left to close that.
  const next = bytes.indexOf(bytes[quote]!, quote + 1);
  if (next === -1) return false;
  if (next < endOfLine(bytes, quote)) return bytes[quote + 1] === HASH;
  const before = headOf(bytes, bytes.lastIndexOf(LF, next) + 1);
  return endsValue(bytes, next) && bytes[next - 1] !== EQUALS && !ENTRY.test(before) && !/^\s*#/.test(before);
}

/** The end of the last line of a value over several lines, if no entry or comment comes before its final quote. */
function endOfBrokenValue(bytes: Uint8Array, lineEnd: number, quote: number): number | undefined {
  for (let at = startOfNextLine(bytes, lineEnd); at < bytes.length; at = startOfNextLine(bytes, at)) {
    const head = headOf(bytes, at);
    if (ENTRY.test(head) || /^\s*#/.test(head)) return undefined;
    const end = endOfLine(bytes, at);
    if (end > quote && /^[}\]]/.test(head) && bytes[trimBlanks(bytes, at, end) - 1] === bytes[quote]) return end;
  }
  return undefined;
}

function textAfterQuote(bytes: Uint8Array, open: number, close: number, resume: number): Quoted {
  const start = skipBlanks(bytes, close + 1, bytes.length);
  const end = trimBlanks(bytes, start, endOfLine(bytes, close));
  return { fault: { kind: "unexpected-token", start, end, cause: "after-string", other: spanAt(open, 1) }, resume };
}

/** Finds the quote that closes the one at `open`, on the line that ends at `lineEnd` or on a later one. */
export function readQuoted(bytes: Uint8Array, open: number, lineEnd: number): Quoted {
  const quote = bytes[open]!;
  // A quote after a backslash: `shell` is the first that a shell closes at, `escaped` one that only looks final.
  let shell = -1;
  let escaped = -1;
  let npmReadsOn = false;
  let close = find(bytes, quote, open + 1, bytes.length);
  for (; close < bytes.length && bytes[close - 1] === BACKSLASH; close = find(bytes, quote, close + 1, bytes.length)) {
    const isFinal = endsValue(bytes, close);
    if (shell !== -1) npmReadsOn ||= isFinal;
    else if (quote === QUOTE && backslashesBefore(bytes, close) % 2 === 0) shell = close;
    else if (isFinal && close < lineEnd) escaped = close;
  }
  const found = close < bytes.length;
  if (shell === -1 && quote === APOSTROPHE && close > lineEnd) shell = escaped;

  if (shell !== -1 && endsValue(bytes, shell)) {
    if (npmReadsOn || (found && endsValue(bytes, close)))
      return unterminated(bytes, open, endOfLine(bytes, shell), shell, close);
    if (!found) return shell;
    const closer = String.fromCharCode(quote);
    const fault: Fault = {
      kind: "unterminated-string",
      ...spanAt(open, 1),
      cause: "fragile-backslash",
      at: shell,
      closer,
    };
    return { fault, close: shell, resume: shell };
  }
  if (shell !== -1) close = shell;
  else if (!found) return unterminated(bytes, open, lineEnd, escaped);

  if (close < lineEnd) return endsValue(bytes, close) ? close : textAfterQuote(bytes, open, close, lineEnd);
  if (endsValue(bytes, close))
    return opensAnotherValue(bytes, close) ? unterminated(bytes, open, lineEnd, escaped, close) : close;
  const end = endOfBrokenValue(bytes, lineEnd, close);
  return end === undefined ? unterminated(bytes, open, lineEnd, escaped) : textAfterQuote(bytes, open, close, end);
}
