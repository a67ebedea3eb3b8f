import {
  bomLength,
  CR,
  EQUALS,
  find,
  HASH,
  isBlank,
  skipBlanks,
  SPACE,
  startsWith,
  trimBlanks,
} from "../../source/bytes.js";
import { decode, findInvalid } from "../../source/utf8.js";
import {
  createItem,
  type Dialect,
  ENDS_BLANK,
  HAS_BLANK,
  HAS_CR,
  PADDED,
  type Sink,
  UNUSUAL,
} from "../../syntax/dialect.js";
import type { Fault } from "../../syntax/fault.js";
import {
  findBadKeyCharacter,
  findCharacterFault,
  IDENTIFIER_KEYS,
  KEY_FIRST,
  lastLine,
  pastLineEnd,
  readKey,
  readToLineEnd,
  VOLL_KEYS,
} from "../../syntax/line.js";

/** B.4, B.5 or B.6, for a line that is not an entry. */
export function findEntryFault(bytes: Uint8Array, start: number, end: number, keys: Uint8Array): Fault {
  const operator = find(bytes, EQUALS, start, end);
  if (operator === end) return { kind: "missing-operator", start, end };
  if (operator === start) return { kind: "empty-key", start, end: start + 1 };
  const key = { start, end: trimBlanks(bytes, start, operator) };
  return { kind: "invalid-key", ...(findBadKeyCharacter(bytes, key, keys) ?? key), key };
}

function readShebang(bytes: Uint8Array, start: number, sink: Sink): number {
  const end = readToLineEnd(bytes, start);
  const invalid = findInvalid(bytes, start, end);
  if (invalid) sink.fault({ kind: "invalid-utf8", ...invalid });
  else if (end < bytes.length) sink.shebang?.(start, end);
  return pastLineEnd(bytes, end);
}

function isBlankInVoll(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && (isBlank(bytes[start]) || bytes[start] === CR)) start++;
  return start === end;
}

/** Kv Format 1.0, Appendix A. VOLL differs in its keys, in having no shebang, and in taking CR for text. */
function parseLines(bytes: Uint8Array, from: number, sink: Sink, voll: boolean): void {
  const { length } = bytes;
  const keys = voll ? VOLL_KEYS : IDENTIFIER_KEYS;
  const item = createItem();
  let at = from;
  if (!voll && at === bomLength(bytes) && startsWith(bytes, at, "#!")) at = readShebang(bytes, at, sink);

  while (at < length) {
    const lineStart = at;
    // The tests before the calls matter while this function is not yet optimised, which is most of a short run.
    const start = bytes[at]! > SPACE ? at : skipBlanks(bytes, at, length);
    const keyEnd = readKey(bytes, start, keys);
    const operator = keyEnd < length && bytes[keyEnd] === EQUALS ? keyEnd : skipBlanks(bytes, keyEnd, length);
    const textEnd = readToLineEnd(bytes, operator);
    let { traits } = lastLine;
    at = pastLineEnd(bytes, textEnd);
    const isComplete = at <= length;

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
      item.keyHash = lastLine.keyHash;
      item.operator = operator;
      item.valueStart = operator + 1;
      item.valueEnd = item.end = end;
      item.traits = traits | lastLine.keyTraits;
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

export const kv: Dialect = {
  family: "kv",
  title: "Kv",
  lineEnds: "lf",
  commentMarker: "#",
  parse: (bytes, from, sink) => parseLines(bytes, from, sink, false),
  key: decode,
  value: (bytes, item) => decode(bytes, item.valueStart, item.valueEnd),
};

export const voll: Dialect = {
  ...kv,
  family: "voll",
  title: "VOLL",
  parse: (bytes, from, sink) => parseLines(bytes, from, sink, true),
};
