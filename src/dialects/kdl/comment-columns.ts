import { SPACE } from "../../source/bytes.js";
import { applyEdits, shiftEdits } from "../../source/edits.js";
import { type ByteEdit, firstEndingAfter, insert, remove } from "../../source/span.js";
import { decode } from "../../source/utf8.js";
import type { Dialect } from "../../syntax/dialect.js";
import { visitTokens } from "../../syntax/tokens.js";
import { inOrder } from "./respelling.js";

/** A comment that ends its line, after a gap of spaces. */
interface Remark {
  start: number;
  gap: number;
  column: number;
  /** By how many columns the edits move it. */
  shift: number;
  /** Nothing but the gap stands before it. */
  isAlone: boolean;
}

/** Chinese, Japanese, Korean and emoji take two columns. */
const widthOf = (bytes: Uint8Array): number =>
  decode(bytes)
    .replaceAll("\t", "    ")
    .replace(/[\u3000-\ud7ff\u{10000}-\u{10ffff}]/gu, "  ").length;

function remarkAt(bytes: Uint8Array, edits: ByteEdit[], lineStart: number, start: number): Remark | undefined {
  let codeEnd = start;
  while (codeEnd > lineStart && bytes[codeEnd - 1] === SPACE) codeEnd--;
  const own: ByteEdit[] = [];
  for (let at = firstEndingAfter(edits, lineStart); at < edits.length && edits[at]!.start <= start; at++)
    own.push(edits[at]!);
  const isReshaped = own.some((edit) => edit.start < lineStart || edit.end > codeEnd || edit.text.includes("\n"));
  if (codeEnd === start || isReshaped) return undefined;
  const code = bytes.subarray(lineStart, codeEnd);
  const [gap, width] = [start - codeEnd, widthOf(code)];
  const shift = widthOf(applyEdits(code, shiftEdits(own, -lineStart))) - width;
  return { start, gap, column: width + gap, shift, isAlone: width === 0 };
}

/** The runs of remarks that share a column. A comment on a line of its own only goes on with the one right above it. */
function columnsOf(bytes: Uint8Array, dialect: Dialect, edits: ByteEdit[]): Remark[][] {
  const columns: Remark[][] = [];
  let lineStart = 0;
  /** Where the last comment starts, while only spaces follow it. */
  let comment = -1;
  let above: Remark | undefined;
  const endLine = (): void => {
    const remark = comment === -1 ? undefined : remarkAt(bytes, edits, lineStart, comment);
    const last = columns.at(-1);
    above = remark?.isAlone && remark.column !== above?.column ? undefined : remark;
    if (above && above.column === last?.[0]!.column) last.push(above);
    else if (above) columns.push([above]);
  };
  visitTokens(bytes, dialect, (kind, start, end) => {
    if (kind === "newline") endLine();
    if (kind === "newline" || kind === "mark") lineStart = end;
    if (kind !== "space") comment = kind === "comment" ? start : -1;
  });
  endLine();
  return columns;
}

/** Adds the edits that keep comments in their column. If a line has no room left, the whole column moves right. */
export function keepCommentColumns(bytes: Uint8Array, dialect: Dialect, edits: ByteEdit[]): ByteEdit[] {
  const gaps: ByteEdit[] = [];
  for (const column of columnsOf(bytes, dialect, edits)) {
    if (column.every(({ shift }) => shift === column[0]!.shift)) continue;
    const move = column.reduce((most, { shift, gap }) => Math.max(most, shift - gap + 1), 0);
    for (const { start, shift } of column) {
      if (shift > move) gaps.push(remove(start - (shift - move), start));
      else if (shift < move) gaps.push(insert(start, " ".repeat(move - shift)));
    }
  }
  return inOrder([...edits, ...gaps]);
}
