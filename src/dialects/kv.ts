import { bomLength, CR, EQUALS, find, HASH, isBlank, skipBlanks, startsWith, trimBlanks } from "../source/bytes.js";
import { decode, findInvalid } from "../source/utf8.js";
import { createItem, type Dialect, DOTTED_KEY, HAS_CR, PADDED, type Sink, UNUSUAL } from "./dialect.js";
import type { Fault } from "./fault.js";
import { HASH_SEED, hashStep } from "./key-table.js";
import {
  findBadKeyCharacter,
  findCharacterFault,
  IDENTIFIER_KEYS,
  KEY_FIRST,
  lastLine,
  pastLineEnd,
  readToLineEnd,
  VOLL_KEYS,
} from "./line.js";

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
    const start = skipBlanks(bytes, at, length);
    // The key is checked and hashed in the same steps that find its end.
    let hash = HASH_SEED;
    let keyTraits = 0;
    for (at = start; at < length; at++) {
      const byte = bytes[at]!;
      const kind = keys[byte]!;
      if (kind === 0) break;
      keyTraits |= kind;
      hash = hashStep(hash, byte);
    }
    const keyEnd = at;
    const operator = skipBlanks(bytes, at, length);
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
      if (operator > keyEnd || isBlank(bytes[operator + 1])) traits |= PADDED;
      item.start = item.keyStart = start;
      item.keyEnd = keyEnd;
      item.keyHash = hash;
      item.operator = operator;
      item.valueStart = operator + 1;
      item.valueEnd = item.end = end;
      item.traits = traits | (keyTraits & DOTTED_KEY);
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
