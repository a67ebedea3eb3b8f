import { APOSTROPHE, BACKTICK, CR, DELETE, DOLLAR, DOT, HASH, LF, NUL, QUOTE, SPACE, TAB } from "../source/bytes.js";
import type { Span } from "../source/span.js";
import { characterAt, findInvalid } from "../source/utf8.js";
import { DOTTED_KEY, HAS_BLANK, HAS_CR, HAS_DOLLAR, HAS_HASH, HAS_QUOTE, UNUSUAL } from "./dialect.js";
import type { Fault } from "./fault.js";
import { HASH_SEED, hashStep } from "./key-table.js";

// What the line-based dialects share.

/** The traits that each byte gives to its line. */
const TRAITS = new Uint8Array(256).fill(UNUSUAL).fill(0, SPACE, DELETE);
TRAITS[LF] = 0;
TRAITS[CR] = HAS_CR;
TRAITS[SPACE] = TRAITS[TAB] = HAS_BLANK;
TRAITS[HASH] = HAS_HASH;
TRAITS[DOLLAR] = HAS_DOLLAR;
TRAITS[QUOTE] = TRAITS[APOSTROPHE] = TRAITS[BACKTICK] = HAS_QUOTE;

const KEY_PART = 1;
export const KEY_FIRST = 2;

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

function keySyntax(first: string, later: string): Uint8Array {
  const table = new Uint8Array(256);
  for (const character of `0123456789${later}`) table[character.charCodeAt(0)] = KEY_PART;
  for (const character of LETTERS + first) table[character.charCodeAt(0)] = KEY_PART | KEY_FIRST;
  if (table[DOT]) table[DOT] = KEY_PART | DOTTED_KEY;
  return table;
}

export const IDENTIFIER_KEYS = keySyntax("_", "");
export const VOLL_KEYS = keySyntax("", "_.-");
export const DOTENV_KEYS = keySyntax("_", ".-");

/** The first character that may not stand in a key. */
export function findBadKeyCharacter(bytes: Uint8Array, key: Span, syntax: Uint8Array): Span | undefined {
  let at = key.start;
  if (syntax[bytes[at]!]! & KEY_FIRST) while (at < key.end && syntax[bytes[at]!] !== 0) at++;
  return at < key.end ? characterAt(bytes, at) : undefined;
}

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

// The two loops over single bytes are small functions of their own. V8 then optimises them within a few files, long
// before it is done with a whole parser. They leave what they saw here, since a result object would be garbage.
export const lastLine = { traits: 0, keyHash: 0, keyTraits: 0 };

/** The end of the run of key characters at `from`. The key is hashed in the same steps. */
export function readKey(bytes: Uint8Array, from: number, syntax: Uint8Array): number {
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
  lastLine.keyHash = hash;
  lastLine.keyTraits = traits & DOTTED_KEY;
  return at;
}

/** The offset of the next LF or CRLF, or the end of the file. */
export function readToLineEnd(bytes: Uint8Array, from: number): number {
  const table = TRAITS;
  const { length } = bytes;
  let traits = 0;
  let at = from;
  for (; at < length; at++) {
    const byte = bytes[at]!;
    if (byte <= CR && (byte === LF || (byte === CR && at + 1 < length && bytes[at + 1] === LF))) break;
    traits |= table[byte]!;
  }
  lastLine.traits = traits;
  return at;
}

/** The start of the line after the one whose text ends at `end`. At the end of the file, that is past it. */
export const pastLineEnd = (bytes: Uint8Array, end: number): number =>
  end < bytes.length && bytes[end] === CR ? end + 2 : end + 1;
