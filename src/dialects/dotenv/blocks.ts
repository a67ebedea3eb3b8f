import {
  BACKSLASH,
  endOfLine,
  isBlank,
  OPEN_BRACE,
  OPEN_BRACKET,
  startOfNextLine,
  startsWith,
} from "../../source/bytes.js";
import { assignmentIn } from "../../source/entry-head.js";
import { byteString } from "../../source/utf8.js";

// Values that run over several lines without the quotes for it. Each is one mistake, although the parser would take its
// later lines for entries or for further mistakes. Each function gives the end of the value's last line, or else `lineEnd`.

const LONGEST_LINE = 2 ** 14;

const lineAt = (bytes: Uint8Array, start: number): string =>
  byteString(bytes, start, Math.min(endOfLine(bytes, start), start + LONGEST_LINE));

export function endOfPemBlock(bytes: Uint8Array, start: number, lineEnd: number): number {
  if (!startsWith(bytes, start, "-----BEGIN ") || !/^-----[A-Z\d ]+-----\s*$/.test(lineAt(bytes, start)))
    return lineEnd;
  let end = lineEnd;
  for (let at = startOfNextLine(bytes, end); at < bytes.length; at = startOfNextLine(bytes, at)) {
    const text = lineAt(bytes, at).trim();
    if (text.startsWith("-----END ")) return endOfLine(bytes, at);
    // An encrypted or a PGP block has headers, and a blank line after them.
    if (/^(?:(?:Proc-Type|DEK-Info|Version|Comment): .*)?$/.test(text)) continue;
    if (!/^=?[A-Za-z\d+/]+={0,2}$/.test(text)) break;
    end = endOfLine(bytes, at);
  }
  return end;
}

/** JSON, up to the line on which its brackets are closed. */
function endOfBrackets(bytes: Uint8Array, start: number, lineEnd: number): number {
  let depth = 0;
  for (let at = start; at < bytes.length; at = startOfNextLine(bytes, at)) {
    const text = lineAt(bytes, at);
    if (at === start ? !/[{[,]$/.test(text.trimEnd()) : assignmentIn(text)) break;
    for (const [mark] of text.matchAll(/"(?:[^"\\]|\\.)*"?|[{}[\]]/g))
      depth += "{[".includes(mark) ? 1 : "}]".includes(mark) ? -1 : 0;
    if (depth <= 0) return endOfLine(bytes, at);
  }
  return lineEnd;
}

/** Lines that end in a backslash. `DIR=D:\data\` before another entry is only a path. */
function endOfContinuation(bytes: Uint8Array, lineEnd: number): number {
  let end = lineEnd;
  for (let at; bytes[end - 1] === BACKSLASH && (at = startOfNextLine(bytes, end)) < bytes.length;) {
    const text = lineAt(bytes, at);
    const isEntry = /^\w/.test(assignmentIn(text)?.key ?? "") && !(isBlank(bytes[end - 2]) && isBlank(bytes[at]));
    if (isEntry || /^\s*(?:#|$)/.test(text)) break;
    end = endOfLine(bytes, at);
  }
  return end;
}

export function endOfBareBlock(bytes: Uint8Array, start: number, lineEnd: number): number {
  if (bytes[lineEnd - 1] === BACKSLASH) return endOfContinuation(bytes, lineEnd);
  const isBracket = bytes[start] === OPEN_BRACE || bytes[start] === OPEN_BRACKET;
  return isBracket ? endOfBrackets(bytes, start, lineEnd) : endOfPemBlock(bytes, start, lineEnd);
}

/** Text between two `"""` or `'''`, as in Python and TOML. */
export function endOfTripleQuotes(bytes: Uint8Array, start: number, lineEnd: number): number {
  if (bytes[start + 1] !== bytes[start] || bytes[start + 2] !== bytes[start]) return lineEnd;
  const fence = byteString(bytes, start, start + 3);
  if (lineAt(bytes, start + 3).includes(fence)) return lineEnd;
  for (let at = startOfNextLine(bytes, lineEnd); at < bytes.length; at = startOfNextLine(bytes, at)) {
    const text = lineAt(bytes, at);
    if (text.includes(fence))
      return assignmentIn(text)?.valueStart === text.indexOf(fence) ? lineEnd : endOfLine(bytes, at);
  }
  return lineEnd;
}
