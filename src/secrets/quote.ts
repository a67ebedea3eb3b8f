import { BULK } from "../source/edits.js";
import { MASK, type Piece, printable, split } from "../source/printable.js";
import type { Source } from "../source/source.js";
import type { ByteEdit, Span } from "../source/span.js";
import { characterStart } from "../source/utf8.js";
import { holdsMask, isTelling } from "./carried.js";
import { masksIn } from "./masks.js";

/** A range of one line as it is safe to show. `revealed` is left out of its mask. */
export function piecesOf(source: Source, span: Span, showSecrets: boolean, revealed?: Span): Piece[] {
  const masks = showSecrets ? [] : masksIn(source, span);
  return split(source.bytes, span, revealed ? masks.flatMap((mask) => around(mask, revealed, span)) : masks);
}

/** The parts of a mask before and after `gap` that reach into `shown`. */
function around(mask: Span, gap: Span, shown: Span): Span[] {
  return [
    { start: mask.start, end: Math.min(mask.end, gap.start) },
    { start: Math.max(mask.start, gap.end), end: mask.end },
  ].filter(({ start, end }) => start < end && end > shown.start && start < shown.end);
}

const QUOTE_LENGTH = 72;
/** A line after its edits is there to be typed, so it is shown whole up to this length. */
const LONGEST_EDITED = 120;

/**
 * Part of one line for use in a message: masked, printable and short. With `edits`, it shows how that part reads
 * after them. An edit inside a mask stays hidden.
 */
export function quote(source: Source, span: Span, edits: readonly ByteEdit[], showSecrets: boolean): string {
  const { bytes } = source;
  const lineEnd = Math.min(span.end, Math.max(span.start, source.lineAround(span.start).end));
  const focus = Math.min(edits[0]?.start ?? span.start, lineEnd);
  const isLong = lineEnd - span.start > (edits.length > 0 ? LONGEST_EDITED : QUOTE_LENGTH);
  const start = isLong ? characterStart(bytes, Math.max(span.start, focus - (QUOTE_LENGTH * 2) / 3)) : span.start;
  const end = isLong && start + QUOTE_LENGTH < lineEnd ? characterStart(bytes, start + QUOTE_LENGTH) : lineEnd;
  const masks = showSecrets ? [] : masksIn(source, { start, end });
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
