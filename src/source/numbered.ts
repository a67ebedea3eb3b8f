import { byteSet, isDigit, ZERO } from "./bytes.js";

// A file with very many findings was written by a program, and its lines differ mostly in their numbers. What does not
// depend on those is worked out once for all such lines.

/** After one of these, a digit may be part of an escape or a pattern, where its value matters. */
const BEFORE_CODES = byteSet("%[\\");
const LONGEST_NUMBER = 15;
const MOST_KEPT = 4096;

/** It differs from run to run, so that no file can be made to collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** The bytes of a line as a hash of 53 bits, in which digits count only by their places and by leading zeros. */
export function patternOf(bytes: Uint8Array, start: number, end: number, seed = 0): number {
  let low = SEED ^ seed;
  let high = seed + 1;
  let length = 0;
  let isZero = true;
  let isExact = false;
  for (let at = start; at < end; at++) {
    let byte = bytes[at]!;
    if (isDigit(byte)) {
      isZero &&= byte === ZERO;
      if (++length <= LONGEST_NUMBER && !isZero && !isExact) byte = ZERO + 1;
    } else {
      // A zero before a small letter names a base.
      isExact ||= BEFORE_CODES[byte] === 1 || (length > 0 && isZero && byte > 0x60);
      length = 0;
      isZero = true;
    }
    low = Math.imul(low ^ byte, 0x01000193);
    high = Math.imul(high + byte, 0x5bd1e995) ^ (high >>> 13);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Keeps what was worked out for recent patterns. */
export class Patterns<T> {
  private readonly known = new Map<number, T>();

  get(pattern: number): T | undefined {
    return this.known.get(pattern);
  }

  keep(pattern: number, value: T): T {
    if (this.known.size === MOST_KEPT) this.known.clear();
    this.known.set(pattern, value);
    return value;
  }
}
