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
} from "../../source/bytes.js";
import { assignmentIn, entryHeadOf } from "../../source/entry-head.js";
import { spanAt } from "../../source/span.js";
import { byteString } from "../../source/utf8.js";
import type { Fault } from "../../syntax/fault.js";
import { endOfPemBlock, endOfTripleQuotes } from "./blocks.js";

/** Where a quoted value ends. With a fault and no `close`, reading goes on after the line at `resume`. */
export type Quoted = number | { fault: Fault; close?: number; resume: number };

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

/** Lines that are no entries, right after an open quote, are the rest of its value and not more mistakes. */
function endOfSpill(bytes: Uint8Array, lineEnd: number): number {
  let end = lineEnd;
  for (let at = startOfNextLine(bytes, end); at < bytes.length; at = startOfNextLine(bytes, at)) {
    const text = headOf(bytes, at).trim();
    const head = entryHeadOf(text);
    const isUsualKey = head && /^[A-Z][A-Z\d_]*$/.test(head.key) && /^(?:[=:]|$)/.test(text.slice(head.keyEnd).trim());
    // A `=` at the very end is the padding of base64.
    if (isUsualKey || /^(?:#|[<=>|]{7}|[^\s="']+\s*=(?!=*$))/.test(text.slice(head?.isComment ? 0 : head?.keyStart)))
      break;
    if (assignmentIn(text) && end === lineEnd) break;
    if (text !== "") end = endOfLine(bytes, at);
  }
  return end;
}

/** For each kind of quote, what `lastCloser` has found in the file that is being read. */
export type Closers = Partial<Record<number, number>>;

/** The last quote of its kind that ends a line on which it has no partner, and so may close an earlier value. */
function lastCloser(bytes: Uint8Array, quote: number, known: Closers): number {
  for (let end = bytes.length; known[quote] === undefined;) {
    const last = end > 0 ? bytes.lastIndexOf(quote, end - 1) : -1;
    if (last === -1) known[quote] = -1;
    else {
      end = bytes.lastIndexOf(LF, last) + 1;
      let count = 0;
      for (let at = end; at <= last; at++) if (bytes[at] === quote && bytes[at - 1] !== BACKSLASH) count++;
      const lead = assignmentIn(headOf(bytes, end));
      const isOwn = lead !== undefined && bytes[end + lead.valueStart] === quote;
      if (count % 2 === 1 && endsValue(bytes, last) && !isOwn && !/^\s*#/.test(headOf(bytes, end))) known[quote] = last;
    }
  }
  return known[quote];
}

function unterminated(bytes: Uint8Array, open: number, lineEnd: number, escaped: number, closers: Closers): Quoted {
  const closer = String.fromCharCode(bytes[open]!);
  const pemEnd = endOfPemBlock(bytes, open + 1, lineEnd);
  const resume = pemEnd > lineEnd || escaped !== -1 ? pemEnd : endOfSpill(bytes, lineEnd);
  const cause = escaped === -1 ? "no-closer" : "backslash";
  const at = escaped === -1 ? trimBlanks(bytes, open + 1, resume) : escaped;
  const isWholePem = pemEnd > lineEnd && startsWith(bytes, at - 5, "-----");
  const isOpenEnded = !isWholePem && (resume > lineEnd || lastCloser(bytes, bytes[open]!, closers) > lineEnd);
  return { fault: { kind: "unterminated-string", ...spanAt(open, 1), cause, at, closer, isOpenEnded }, resume };
}

/** Whether a quote on a later line more likely opens that line's own value than closes this one. */
function opensAnotherValue(bytes: Uint8Array, quote: number): boolean {
  const lineStart = bytes.lastIndexOf(LF, quote) + 1;
  if (assignmentIn(headOf(bytes, lineStart))?.valueStart !== quote - lineStart) return false;
  // `name="` is also how padded base64 ends. It opens a value only if another quote is left to close that.
  const next = bytes.indexOf(bytes[quote]!, quote + 1);
  if (next === -1) return false;
  if (next < endOfLine(bytes, quote)) return bytes[quote + 1] === HASH;
  const before = headOf(bytes, bytes.lastIndexOf(LF, next) + 1);
  return endsValue(bytes, next) && bytes[next - 1] !== EQUALS && !assignmentIn(before) && !/^\s*#/.test(before);
}

/** The end of the last line of a value over several lines, if no entry or comment comes before its final quote. */
function endOfBrokenValue(bytes: Uint8Array, lineEnd: number, quote: number): number | undefined {
  for (let at = startOfNextLine(bytes, lineEnd); at < bytes.length; at = startOfNextLine(bytes, at)) {
    const head = headOf(bytes, at);
    if (assignmentIn(head) || /^\s*#/.test(head)) return undefined;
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
export function readQuoted(bytes: Uint8Array, open: number, lineEnd: number, closers: Closers): Quoted {
  const quote = bytes[open]!;
  const fenceEnd = endOfTripleQuotes(bytes, open, lineEnd);
  if (fenceEnd > lineEnd) {
    const [opener, closer] = [spanAt(open, 3), spanAt(bytes.lastIndexOf(quote, fenceEnd) - 2, 3)];
    return { fault: { kind: "unexpected-token", ...opener, cause: "after-string", other: closer }, resume: fenceEnd };
  }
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
      return unterminated(bytes, open, endOfLine(bytes, shell), shell, closers);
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
  else if (!found) return unterminated(bytes, open, lineEnd, escaped, closers);

  if (close < lineEnd) return endsValue(bytes, close) ? close : textAfterQuote(bytes, open, close, lineEnd);
  if (endsValue(bytes, close))
    return opensAnotherValue(bytes, close) ? unterminated(bytes, open, lineEnd, escaped, closers) : close;
  const end = endOfBrokenValue(bytes, lineEnd, close);
  return end === undefined
    ? unterminated(bytes, open, lineEnd, escaped, closers)
    : textAfterQuote(bytes, open, close, end);
}
