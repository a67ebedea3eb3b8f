import { CR, DELETE, LF, NUL, SPACE, TAB } from "../source/bytes.js";
import { codePointAt, findInvalid, sequenceLength } from "../source/utf8.js";
import type { Fault } from "./fault.js";
import { type Sink, UNUSUAL } from "./item.js";

/** Whether a code point may not appear in a file at all. It is never asked about printable ASCII. */
export type Forbidden = (point: number) => boolean;

export const isNul: Forbidden = (point) => point === NUL;

/** B.2, or else B.3, in a range. */
export function findBadCharacter(
  bytes: Uint8Array,
  start: number,
  end: number,
  forbidden: Forbidden,
): Fault | undefined {
  const invalid = findInvalid(bytes, start, end);
  if (invalid) return { kind: "invalid-utf8", ...invalid };
  for (let at = start; at < end; at += sequenceLength(bytes, at)) {
    if (bytes[at]! >= SPACE && bytes[at]! < DELETE) continue;
    if (forbidden(codePointAt(bytes, at)))
      return { kind: "invalid-character", start: at, end: at + sequenceLength(bytes, at) };
  }
  return undefined;
}

/**
 * Reports the first bad character of each line, for the dialects that are not read line by line. Their parsers then
 * need not look inside strings and comments. Returns the traits of the file as a whole.
 */
export function checkCharacters(bytes: Uint8Array, from: number, forbidden: Forbidden, sink: Sink): number {
  let traits = 0;
  for (let at = from; at < bytes.length; at++) {
    const byte = bytes[at]!;
    if ((byte >= SPACE && byte < DELETE) || byte === LF || byte === TAB || byte === CR) continue;
    traits = UNUSUAL;
    const lineFeed = bytes.indexOf(LF, at);
    const end = lineFeed === -1 ? bytes.length : lineFeed;
    const fault = findBadCharacter(bytes, at, end, forbidden);
    if (fault) sink.fault(fault);
    at = end;
  }
  return traits;
}
