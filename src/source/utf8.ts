import type { Span } from "./span.js";

export type Input = string | Uint8Array;

const asBuffer = (bytes: Uint8Array): Buffer =>
  bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function decode(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return asBuffer(bytes).toString("utf8", start, end);
}

/** One character for each byte, so that an index into the string is an offset into the bytes. */
export function byteString(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > 12) return asBuffer(bytes).toString("latin1", start, end);
  // For a short token, a call into Node costs more than this loop.
  let text = "";
  for (let at = Math.max(start, 0); at < end && at < bytes.length; at++) text += String.fromCharCode(bytes[at]!);
  return text;
}

export function indexOfText(bytes: Uint8Array, text: string, from: number): number {
  return asBuffer(bytes).indexOf(text, from);
}

/** A lone surrogate keeps its three-byte form, so that it is reported and not silently replaced. */
export function toBytes(input: Input): Uint8Array {
  if (input instanceof Uint8Array) return asBuffer(input);
  if (typeof input !== "string") throw new TypeError("the input must be a string or a Uint8Array");
  if (input.isWellFormed()) return Buffer.from(input);
  const parts = input.split(/([\ud800-\udfff])/u).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part);
    const unit = part.charCodeAt(0);
    return Buffer.from([0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)]);
  });
  return Buffer.concat(parts);
}

/** The inverse of `toBytes` on a string. */
export function toText(bytes: Uint8Array): string {
  let text = "";
  let from = 0;
  for (let at = bytes.indexOf(0xed); at !== -1; at = bytes.indexOf(0xed, at + 1)) {
    const [second = 0, third = 0] = bytes.subarray(at + 1, at + 3);
    if ((second & 0xe0) !== 0xa0 || !isContinuation(third)) continue;
    text += decode(bytes, from, at) + String.fromCharCode(0xd000 | ((second & 0x3f) << 6) | (third & 0x3f));
    from = at + 3;
  }
  return text + decode(bytes, from);
}

export const isContinuation = (byte: number | undefined): boolean => byte !== undefined && (byte & 0xc0) === 0x80;

/** The length of the well-formed sequence at `at` (Unicode table 3-7), or 0 if there is none. */
export function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4 || !isContinuation(bytes[at + 1])) return 0;
  if (lead < 0xe0) return 2;
  const second = bytes[at + 1]!;
  if (!isContinuation(bytes[at + 2])) return 0;
  if (lead < 0xf0) return (lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f) ? 0 : 3;
  if ((lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f)) return 0;
  return isContinuation(bytes[at + 3]) ? 4 : 0;
}

/** The code point at `at`, or -1 for an invalid byte or an offset outside the bytes. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  if (at < 0 || at >= bytes.length) return -1;
  const length = sequenceLength(bytes, at);
  if (length <= 1) return length === 1 ? bytes[at]! : -1;
  let point = bytes[at]! & (0xff >> (length + 1));
  for (let i = 1; i < length; i++) point = (point << 6) | (bytes[at + i]! & 0x3f);
  return point;
}

/** The start of the character that holds the byte at `at`. */
export function characterStart(bytes: Uint8Array, at: number): number {
  let start = at;
  while (start > 0 && at - start < 3 && isContinuation(bytes[start])) start--;
  return start < at && start + sequenceLength(bytes, start) > at ? start : at;
}

/** The character at `at`. An invalid byte counts as one. */
export const characterAt = (bytes: Uint8Array, at: number): Span => ({
  start: at,
  end: Math.min(at + (sequenceLength(bytes, at) || 1), bytes.length),
});

/** The first run of invalid bytes in the range. */
export function findInvalid(bytes: Uint8Array, from: number, to: number): Span | undefined {
  for (let at = from; at < to;) {
    const length = sequenceLength(bytes, at);
    if (length === 0) {
      let end = at + 1;
      while (end < to && sequenceLength(bytes, end) === 0) end++;
      return { start: at, end };
    }
    at += length;
  }
  return undefined;
}

export const isScalarValue = (point: number): boolean => point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
