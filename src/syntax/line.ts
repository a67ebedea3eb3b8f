import {
  APOSTROPHE,
  BACKSLASH,
  BACKTICK,
  CR,
  DELETE,
  DOLLAR,
  EQUALS,
  find,
  HASH,
  LF,
  NUL,
  QUOTE,
  SPACE,
  TAB,
  trimBlanks,
} from "../source/bytes.js";
import { findInvalid } from "../source/utf8.js";
import type { Fault } from "./fault.js";
import { DOTTED_KEY, HAS_BACKSLASH, HAS_BLANK, HAS_CR, HAS_DOLLAR, HAS_HASH, HAS_QUOTE, UNUSUAL } from "./item.js";
import { HASH_SEED, hashStep } from "./key-table.js";
import { findBadKeyCharacter, type KeySyntax } from "./keys.js";

// What the line-based dialects share.

/** The traits that each byte gives to its line. */
const TRAITS = new Uint16Array(256).fill(UNUSUAL).fill(0, SPACE, DELETE);
TRAITS[LF] = 0;
TRAITS[CR] = HAS_CR;
TRAITS[SPACE] = TRAITS[TAB] = HAS_BLANK;
TRAITS[HASH] = HAS_HASH;
TRAITS[DOLLAR] = HAS_DOLLAR;
TRAITS[BACKSLASH] = HAS_BACKSLASH;
TRAITS[QUOTE] = TRAITS[APOSTROPHE] = TRAITS[BACKTICK] = HAS_QUOTE;

/** B.2 or else B.3 in the text of one line, which excludes its line end. */
export function findCharacterFault(bytes: Uint8Array, start: number, end: number, allowCr: boolean): Fault | undefined {
  const invalid = findInvalid(bytes, start, end);
  if (invalid) return { kind: "invalid-utf8", start: invalid.start, end: invalid.end };
  for (let at = start; at < end; at++) {
    if (bytes[at] === NUL || (bytes[at] === CR && !allowCr))
      return { kind: "invalid-character", start: at, end: at + 1 };
  }
  return undefined;
}

/** B.4, B.5 or B.6, for a line that is not an entry. */
export function findEntryFault(bytes: Uint8Array, start: number, end: number, keys: KeySyntax): Fault {
  const operator = find(bytes, EQUALS, start, end);
  if (operator === end) return { kind: "missing-operator", start, end };
  if (operator === start) return { kind: "empty-key", start, end: start + 1 };
  const key = { start, end: trimBlanks(bytes, start, operator) };
  return { kind: "invalid-key", ...(findBadKeyCharacter(bytes, key, keys) ?? key), key };
}

/**
 * The two loops over single bytes. Each is a small method of its own, which V8 optimises within a few files, long
 * before it is done with a whole parser. They leave what they saw in fields, since a result object would be garbage.
 */
export class LineReader {
  traits = 0;
  keyHash = 0;
  keyTraits = 0;

  /** The end of the run of key characters at `from`. The key is hashed in the same steps. */
  readKey(bytes: Uint8Array, from: number, syntax: KeySyntax): number {
    const { length } = bytes;
    let hash = HASH_SEED;
    let traits = 0;
    let at = from;
    for (; at < length; at++) {
      const byte = bytes[at]!;
      const kind = syntax[byte]!;
      if (kind === 0) break;
      traits |= kind;
      hash = hashStep(hash, byte);
    }
    this.keyHash = hash;
    this.keyTraits = traits & DOTTED_KEY;
    return at;
  }

  /** The offset of the next LF or CRLF, or the end of the file. */
  readToLineEnd(bytes: Uint8Array, from: number): number {
    const table = TRAITS;
    const { length } = bytes;
    let traits = 0;
    let at = from;
    for (; at < length; at++) {
      const byte = bytes[at]!;
      if (byte <= CR && (byte === LF || (byte === CR && at + 1 < length && bytes[at + 1] === LF))) break;
      traits |= table[byte]!;
    }
    this.traits = traits;
    return at;
  }
}

/** The start of the line after the one whose text ends at `end`. At the end of the file, that is past it. */
export const pastLineEnd = (bytes: Uint8Array, end: number): number =>
  end < bytes.length && bytes[end] === CR ? end + 2 : end + 1;
