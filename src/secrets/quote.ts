import { BULK } from "../source/edits.js";
import { isPlain, MASK, type Piece, printable, split } from "../source/printable.js";
import type { Source } from "../source/source.js";
import type { ByteEdit, Span } from "../source/span.js";
import { byteString, characterStart } from "../source/utf8.js";
import { holdsMask, isTelling } from "./carried.js";
import { masksIn } from "./masks.js";

/** A range of one line as it is safe to show. */
export function piecesOf(source: Source, span: Span, showSecrets: boolean): Piece[] {
  return split(source.bytes, span, showSecrets ? [] : masksIn(source, span));
}

const QUOTE_LENGTH = 72;

/** The same where nothing needs an escape, and no edit reaches outside or writes more than a few marks. */
function plainQuote(bytes: Uint8Array, start: number, end: number, edits: readonly ByteEdit[]): string | undefined {
  for (let at = start; at < end; at++) if (!isPlain(bytes[at]!)) return undefined;
  const old = byteString(bytes, start, end);
  let text = "";
  let copied = start;
  for (const edit of edits) {
    if (edit.start < copied || edit.end > end || !/^[ -/:-@_]{0,2}$/.test(edit.text)) return undefined;
    text += old.slice(copied - start, edit.start - start) + edit.text;
    copied = edit.end;
  }
  return text + old.slice(copied - start);
}

/**
 * Part of one line for use in a message: masked, printable and short. With `edits`, it shows how that part reads
 * after them. An edit inside a mask stays hidden.
 */
export function quote(source: Source, span: Span, edits: readonly ByteEdit[], showSecrets: boolean): string {
  const { bytes } = source;
  const lineEnd = Math.min(span.end, Math.max(span.start, source.lineAround(span.start).end));
  const focus = Math.min(edits[0]?.start ?? span.start, lineEnd);
  const isLong = lineEnd - span.start > QUOTE_LENGTH;
  const start = isLong ? characterStart(bytes, Math.max(span.start, focus - (QUOTE_LENGTH * 2) / 3)) : span.start;
  const end = start + QUOTE_LENGTH < lineEnd ? characterStart(bytes, start + QUOTE_LENGTH) : lineEnd;
  const masks = showSecrets ? [] : masksIn(source, { start, end });
  const isWhole = start === span.start && end === span.end;
  const plain = isWhole && masks.length === 0 ? plainQuote(bytes, start, end, edits) : undefined;
  if (plain !== undefined) return plain;
  let text = start > span.start ? "..." : "";
  let next = 0;
  let removedUntil = 0;
  const textOfEdit = (edit: ByteEdit): string => {
    if (edit.text.length >= BULK) return "...";
    const movesSecret =
      !showSecrets && isTelling(edit.text) && edits.some((each) => each.start <= end && holdsMask(source, each));
    return movesSecret ? MASK : printable(edit.text);
  };
  const editUpTo = (offset: number): void => {
    for (; next < edits.length && edits[next]!.start <= offset; next++) {
      if (edits[next]!.start === offset) text += textOfEdit(edits[next]!);
      removedUntil = edits[next]!.end;
    }
  };
  for (const piece of split(bytes, { start, end }, masks, edits)) {
    const isReplacedMask =
      piece.standIn && piece.text === MASK && edits[next]?.start === piece.start && edits[next]!.end > piece.start;
    if (!isReplacedMask) editUpTo(piece.start);
    if (piece.end > removedUntil) text += piece.text === "\t" ? " " : piece.text;
  }
  if (end < span.end) return `${text}...`;
  editUpTo(end);
  return text;
}
