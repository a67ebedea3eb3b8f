import {
  bomLength,
  CR,
  endOfLine,
  EQUALS,
  find,
  HASH,
  isBlank,
  skipBlanks,
  SPACE,
  startsWith,
  trimBlanks,
} from "../../source/bytes.js";
import { findInvalid } from "../../source/utf8.js";
import { createItem, ENDS_BLANK, HAS_BLANK, HAS_CR, PADDED, type Sink, UNUSUAL } from "../../syntax/item.js";
import { KEY_FIRST, type KeySyntax } from "../../syntax/keys.js";
import { findCharacterFault, findEntryFault, LineReader, pastLineEnd } from "../../syntax/line.js";

function readShebang(bytes: Uint8Array, start: number, sink: Sink): number {
  const end = endOfLine(bytes, start);
  sink.token?.("comment", start, end);
  const invalid = findInvalid(bytes, start, end);
  if (invalid) sink.fault({ kind: "invalid-utf8", ...invalid });
  else if (end < bytes.length) sink.shebang?.(start, end);
  return pastLineEnd(bytes, end);
}

function isBlankInVoll(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && (isBlank(bytes[start]) || bytes[start] === CR)) start++;
  return start === end;
}

function giveTokens(bytes: Uint8Array, start: number, textEnd: number, valueEnd: number, sink: Sink): void {
  if (bytes[start] === HASH) return sink.token?.("comment", start, textEnd);
  const operator = find(bytes, EQUALS, start, textEnd);
  if (operator === textEnd) return;
  sink.token?.("key", start, trimBlanks(bytes, start, operator));
  sink.token?.("operator", operator, operator + 1);
  sink.token?.("text", operator + 1, valueEnd);
}

/** Kv Format 1.0, Appendix A. VOLL differs in its keys, in having no shebang, and in taking CR for text. */
export function parseLines(bytes: Uint8Array, from: number, sink: Sink, keys: KeySyntax, voll: boolean): void {
  const { length } = bytes;
  const line = new LineReader();
  const wantsTokens = sink.token !== undefined;
  const item = createItem();
  let at = from;
  if (!voll && at === bomLength(bytes) && startsWith(bytes, at, "#!")) at = readShebang(bytes, at, sink);

  while (at < length) {
    const lineStart = at;
    // The tests before the calls matter while this function is not yet optimised, which is most of a short run.
    const start = bytes[at]! > SPACE ? at : skipBlanks(bytes, at, length);
    const keyEnd = line.readKey(bytes, start, keys);
    const operator = keyEnd < length && bytes[keyEnd] === EQUALS ? keyEnd : skipBlanks(bytes, keyEnd, length);
    const textEnd = line.readToLineEnd(bytes, operator);
    let { traits } = line;
    at = pastLineEnd(bytes, textEnd);
    const isComplete = at <= length;

    if (wantsTokens) giveTokens(bytes, start, textEnd, voll && isComplete ? at - 1 : textEnd, sink);

    const bad = traits & (UNUSUAL | HAS_CR) ? findCharacterFault(bytes, start, textEnd, voll) : undefined;
    if (bad) {
      sink.fault(bad);
    } else if (operator < textEnd && bytes[operator] === EQUALS && keys[bytes[start]!]! & KEY_FIRST) {
      if (!isComplete) break;
      const end = voll ? at - 1 : textEnd;
      if (end > textEnd) traits |= HAS_CR;
      if (traits & HAS_BLANK && isBlank(bytes[textEnd - 1])) traits |= ENDS_BLANK;
      if (operator > keyEnd || (traits & HAS_BLANK && isBlank(bytes[operator + 1]))) traits |= PADDED;
      item.start = item.keyStart = start;
      item.keyEnd = keyEnd;
      item.keyHash = line.keyHash;
      item.operator = operator;
      item.valueStart = operator + 1;
      item.valueEnd = item.end = end;
      item.traits = traits | line.keyTraits;
      sink.pair(item);
    } else if (start === textEnd || (voll && isBlankInVoll(bytes, start, textEnd))) {
      if (isComplete) sink.blank?.(lineStart, textEnd);
    } else if (bytes[start] === HASH) {
      if (isComplete) sink.comment?.(start, voll ? at - 1 : textEnd, traits);
    } else {
      sink.fault(findEntryFault(bytes, start, textEnd, keys));
    }
  }
  if (at > length) sink.fault({ kind: "missing-final-eol", start: length, end: length });
}
