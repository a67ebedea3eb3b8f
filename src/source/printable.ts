import { CR, NUL, OPEN_BRACKET, startsWith } from "./bytes.js";
import { belongsInText, codeOf, isBidiMark, isInvisible, isOddSpace } from "./characters.js";
import type { Span } from "./span.js";
import { codePointAt, sequenceLength, toBytes } from "./utf8.js";

export const MASK = "<masked>";

/** What a report shows for one character, or for one masked range. */
export interface Piece extends Span {
  text: string;
  /** The text stands in for the bytes: it is an escape or a mask. */
  standIn: boolean;
}

function escapeAt(bytes: Uint8Array, at: number): string | undefined {
  const point = codePointAt(bytes, at);
  if (point === -1) return `<0x${bytes[at]!.toString(16).toUpperCase()}>`;
  if (point === NUL) return "<NUL>";
  if (point === CR) return "<CR>";
  const mustEscape =
    point === OPEN_BRACKET
      ? // GitHub's and Azure's runners obey `##[` and `##vso[` anywhere in a line of a log.
        startsWith(bytes, at - 2, "##") || startsWith(bytes, at - 5, "##vso")
      : isOddSpace(point) || (isInvisible(point) && (isBidiMark(point) || !belongsInText(bytes, at)));
  return mustEscape ? `<${codeOf(point)}>` : undefined;
}

/** A range of one line with the given masks, which are in order and overlap it. */
export function split(bytes: Uint8Array, { start, end }: Span, masks: readonly Span[]): Piece[] {
  const pieces: Piece[] = [];
  for (let at = start, next = 0; at < end; at = pieces.at(-1)!.end) {
    const mask = masks[next];
    if (mask && mask.start <= at) {
      pieces.push({ start: at, end: Math.max(at, Math.min(mask.end, end)), text: MASK, standIn: true });
      next++;
      continue;
    }
    const escape = escapeAt(bytes, at);
    const text = escape ?? String.fromCodePoint(codePointAt(bytes, at));
    pieces.push({ start: at, end: at + (sequenceLength(bytes, at) || 1), text, standIn: escape !== undefined });
  }
  return pieces;
}

export const joinPieces = (pieces: readonly Piece[]): string => pieces.map((piece) => piece.text).join("");

/** Any text, such as a file name, on one line and with nothing in it that a terminal or a CI runner obeys. */
export function printable(text: string): string {
  if (!/[^ -~]|##/.test(text)) return text;
  const bytes = toBytes(text);
  return joinPieces(split(bytes, { start: 0, end: bytes.length }, [])).replaceAll("\t", " ");
}
