import { BULK } from "./splice.js";
import { CR, NUL, OPEN_BRACKET, startsWith } from "./bytes.js";
import { holdsMask, isTelling } from "./carried.js";
import { belongsInText, codeOf, isBidiMark, isInvisible, isOddSpace } from "./characters.js";
import { masksIn } from "./masks.js";
import type { Source } from "./source.js";
import type { Span, Splice } from "./span.js";
import { characterStart, codePointAt, sequenceLength, toBytes } from "./utf8.js";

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

/** A range of one line as it is safe to show. */
export function piecesOf(source: Source, span: Span, showSecrets: boolean): Piece[] {
  return split(source.bytes, span, showSecrets ? [] : masksIn(source, span));
}

export const joinPieces = (pieces: readonly Piece[]): string => pieces.map((piece) => piece.text).join("");

/** Any text, such as a file name, on one line and with nothing in it that a terminal or a CI runner obeys. */
export function printable(text: string): string {
  if (!/[^ -~]|##/.test(text)) return text;
  const bytes = toBytes(text);
  return joinPieces(split(bytes, { start: 0, end: bytes.length }, [])).replaceAll("\t", " ");
}

const QUOTE_LENGTH = 72;

/**
 * Part of one line for use in a message: masked, printable and short. With `edits`, it shows how that part reads
 * after them. An edit inside a mask stays hidden.
 */
export function quote(source: Source, span: Span, edits: readonly Splice[], showSecrets: boolean): string {
  const { bytes } = source;
  const lineEnd = Math.min(span.end, Math.max(span.start, source.lineAround(span.start).end));
  const focus = Math.min(edits[0]?.start ?? span.start, lineEnd);
  const isLong = lineEnd - span.start > QUOTE_LENGTH;
  const start = isLong ? characterStart(bytes, Math.max(span.start, focus - (QUOTE_LENGTH * 2) / 3)) : span.start;
  const end = start + QUOTE_LENGTH < lineEnd ? characterStart(bytes, start + QUOTE_LENGTH) : lineEnd;
  let text = start > span.start ? "..." : "";
  let next = 0;
  let removedUntil = 0;
  const movesSecret = !showSecrets && edits.some((edit) => edit.start <= end && holdsMask(source, edit));
  const textOfEdit = (edit: Splice): string => {
    if (edit.text.length >= BULK) return "...";
    return movesSecret && isTelling(edit.text) ? MASK : printable(edit.text);
  };
  const editUpTo = (offset: number): void => {
    for (; next < edits.length && edits[next]!.start <= offset; next++) {
      if (edits[next]!.start === offset) text += textOfEdit(edits[next]!);
      removedUntil = edits[next]!.end;
    }
  };
  for (const piece of piecesOf(source, { start, end }, showSecrets)) {
    const isReplacedMask = piece.text === MASK && edits[next]?.start === piece.start && edits[next]!.end > piece.start;
    if (!isReplacedMask) editUpTo(piece.start);
    if (piece.end > removedUntil) text += piece.text === "\t" ? " " : piece.text;
  }
  if (end < span.end) return `${text}...`;
  editUpTo(end);
  return text;
}
