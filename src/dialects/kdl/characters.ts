import { DELETE, isBlank, SPACE } from "../../source/bytes.js";
import { isBidiControl, isOddSpace } from "../../source/characters.js";
import { kdlLineEndAt } from "../../source/source.js";
import { codePointAt, sequenceLength } from "../../source/utf8.js";

/** KDL v2, "Disallowed Literal Code Points". */
export const isForbiddenInV2 = (point: number): boolean =>
  point <= 0x08 ||
  (point >= 0x0e && point <= 0x1f) ||
  point === DELETE ||
  point === 0x200e ||
  point === 0x200f ||
  point === 0xfeff ||
  isBidiControl(point);

/** The length in bytes of the white space character at `at`, or 0. In v1 a byte order mark is one. */
export function spaceAt(bytes: Uint8Array, at: number, v2: boolean): number {
  const byte = bytes[at];
  if (byte === undefined || byte < 0x80) return isBlank(byte) ? 1 : 0;
  const point = codePointAt(bytes, at);
  return isOddSpace(point) || (!v2 && point === 0xfeff) ? sequenceLength(bytes, at) : 0;
}

export const spaceOrLineEndAt = (bytes: Uint8Array, at: number, v2: boolean): number =>
  spaceAt(bytes, at, v2) || kdlLineEndAt(bytes, at, v2);

const IDENTIFIER = 1;
/** The first byte of a character that may be white space. */
const WIDE = 2;

function identifierBytes(excluded: string): Uint8Array {
  const table = new Uint8Array(256).fill(IDENTIFIER, SPACE + 1).fill(WIDE, 0x80);
  for (const character of excluded) table[character.charCodeAt(0)] = 0;
  return table;
}

const V1_IDENTIFIER_BYTES = identifierBytes('\\/(){}<>;[]=,"');
// Forbidden code points are reported beforehand, and then pass for part of whatever word they are in.
const V2_IDENTIFIER_BYTES = identifierBytes('\\/(){};[]="#').fill(IDENTIFIER, 0, 9).fill(IDENTIFIER, 0x0e, SPACE);

export function endOfWord(bytes: Uint8Array, from: number, v2: boolean): number {
  const table = v2 ? V2_IDENTIFIER_BYTES : V1_IDENTIFIER_BYTES;
  let at = from;
  while (at < bytes.length) {
    const kind = table[bytes[at]!];
    if (kind === IDENTIFIER) at++;
    else if (kind === WIDE && spaceOrLineEndAt(bytes, at, v2) === 0) at += sequenceLength(bytes, at) || 1;
    else break;
  }
  return at;
}

/** The offset of the next line end in the range, or the range's end. */
export function endOfKdlLine(bytes: Uint8Array, from: number, end: number, v2: boolean): number {
  let at = from;
  while (at < end && ((bytes[at]! >= SPACE && bytes[at]! < 0x80) || kdlLineEndAt(bytes, at, v2) === 0)) at++;
  return at;
}
