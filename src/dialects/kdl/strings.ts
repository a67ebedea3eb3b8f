import { BACKSLASH, find, HASH, QUOTE, startsWith } from "../../source/bytes.js";
import { kdlLineEndAt } from "../../source/source.js";
import { type Span, spanAt } from "../../source/span.js";
import { byteString, characterAt, decode, isScalarValue } from "../../source/utf8.js";
import type { Fault } from "../../syntax/fault.js";
import { spaceAt, spaceOrLineEndAt } from "./characters.js";

export const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", "\\": "\\", '"': '"' };

/** Past the backslash at `at` and all the white space that it escapes; `at + 1` if it escapes none. */
export function skipEscapedSpace(bytes: Uint8Array, at: number): number {
  let end = at + 1;
  for (let length = 1; length > 0; end += length) length = spaceOrLineEndAt(bytes, end, true);
  return end;
}

/** The first bad escape between the quotes. One Windows path has several, and is one mistake. */
export function findEscapeFault(bytes: Uint8Array, from: number, end: number, v2: boolean): Fault | undefined {
  for (let at = find(bytes, BACKSLASH, from, end); at < end; at = find(bytes, BACKSLASH, at + 2, end)) {
    const letter = String.fromCharCode(bytes[at + 1]!);
    if (Object.hasOwn(ESCAPES, letter) || letter === (v2 ? "s" : "/")) continue;
    if (v2 && spaceOrLineEndAt(bytes, at + 1, v2) > 0) continue;
    if (letter !== "u") return { kind: "invalid-escape", start: at, end: characterAt(bytes, at + 1).end };
    const [body] = /^\{?[\da-f]*\}?/i.exec(byteString(bytes, at + 2, Math.min(at + 16, end)))!;
    if (/^\{[\da-f]{1,6}\}$/i.test(body) && isScalarValue(parseInt(body.slice(1), 16))) continue;
    return { kind: "invalid-escape", start: at, end: at + 2 + body.length };
  }
  return undefined;
}

interface Line extends Span {
  /** Past the literal white space at its start. */
  indentEnd: number;
  isBlank: boolean;
}

/** The lines between the opening line end and the closing quotes. An escaped line end starts no line. */
function* linesOf(bytes: Uint8Array, from: number, end: number, isRaw: boolean): Generator<Line> {
  for (let at = from; at <= end; at += kdlLineEndAt(bytes, at, true) || 1) {
    const start = at;
    while (at < end && spaceAt(bytes, at, true) > 0) at += spaceAt(bytes, at, true);
    const indentEnd = at;
    let isBlank = true;
    while (at < end && kdlLineEndAt(bytes, at, true) === 0) {
      const isEscape = !isRaw && bytes[at] === BACKSLASH;
      const past = isEscape ? skipEscapedSpace(bytes, at) : at;
      if (past <= at + 1) isBlank = false;
      at = past > at + 1 ? past : at + (isEscape ? 2 : 1);
    }
    yield { start, end: at, indentEnd, isBlank };
  }
}

function lastLineOf(bytes: Uint8Array, from: number, end: number, isRaw: boolean): Line {
  let last: Line | undefined;
  for (const line of linesOf(bytes, from, end, isRaw)) last = line;
  return last!;
}

/** KDL v2, "Multi-line String". `open` and `close` are the offsets of the two sets of three quotes. */
export function findMultilineFault(bytes: Uint8Array, open: number, close: number, isRaw: boolean): Fault | undefined {
  const kind = "invalid-multiline-string";
  const lineEnd = kdlLineEndAt(bytes, open + 3, true);
  if (lineEnd === 0) return { kind, ...spanAt(open, 3), cause: "opening-line" };
  const from = open + 3 + lineEnd;
  const last = lastLineOf(bytes, from, close, isRaw);
  if (!last.isBlank) return { kind, ...spanAt(close, 3), cause: "closing-line" };
  const prefix = byteString(bytes, last.start, last.indentEnd);
  for (const line of linesOf(bytes, from, close, isRaw)) {
    if (line.isBlank || startsWith(bytes, line.start, prefix)) continue;
    return {
      kind,
      start: line.start,
      end: line.indentEnd,
      cause: "indent",
      other: { start: last.start, end: close + 3 },
    };
  }
  return isRaw ? undefined : findEscapeFault(bytes, from, close, true);
}

function unescape(text: string): string {
  return text.replace(/\\(?:u\{([\da-f]+)\}|[\s\x85]+|(.))/gi, (_, hex?: string, letter?: string) => {
    if (hex) return String.fromCodePoint(parseInt(hex, 16));
    return letter === undefined ? "" : letter === "s" ? " " : (ESCAPES[letter] ?? letter);
  });
}

function multilineText(bytes: Uint8Array, open: number, close: number, isRaw: boolean): string {
  const lines = [...linesOf(bytes, open + 3 + kdlLineEndAt(bytes, open + 3, true), close, isRaw)];
  const last = lines.pop()!;
  const texts = lines.map((line) =>
    line.isBlank ? "" : decode(bytes, line.start + last.indentEnd - last.start, line.end),
  );
  return (isRaw ? texts : texts.map(unescape)).join("\n");
}

/** The text of a valid string or identifier, in any of its forms. */
export function kdlString(bytes: Uint8Array, start: number, end: number, v2: boolean): string {
  const open = find(bytes, QUOTE, start, end);
  if (open === end) return decode(bytes, start, end);
  let close = end;
  while (bytes[close - 1] === HASH) close--;
  const isRaw = open > start;
  if (v2 && close - open >= 7 && startsWith(bytes, open, '"""')) return multilineText(bytes, open, close - 3, isRaw);
  const text = decode(bytes, open + 1, close - 1);
  return isRaw ? text : unescape(text);
}
