import { bomLength, CR, LF, SPACE, spells, trimBlanks } from "../../source/bytes.js";
import type { EditVisitor } from "../../source/span.js";
import { type Dialect, lineEndFor } from "../dialect.js";
import type { TokenKind } from "../item.js";
import { visitTokens } from "../tokens.js";
import { isWide, keepAlignment } from "./alignment.js";
import { Cell, type Layout, type LineStyle } from "./types.js";

// Alignment is judged within a batch of tokens. One ends at a blank line, else at a line end, else anywhere.
const BATCH_AT_BLANK = 2048;
const BATCH_AT_LINE = 8192;
const BATCH = 16_384;

/** A comment without the blanks at its end, unless a CR would then become part of the line end. */
function endOfComment(bytes: Uint8Array, start: number, end: number): number {
  const trimmed = trimBlanks(bytes, start, end);
  return bytes[trimmed - 1] === CR ? end : trimmed;
}

/** Sets the white space around tokens. It neither joins nor splits lines, so each comment stays with its own. */
class Lines {
  /** These are filled again for each batch. The one at `count` gathers the white space before the next token. */
  private readonly cells = [new Cell()];
  private count = 0;
  private mayBeAligned = false;
  private previous: TokenKind | undefined = undefined;
  private continues = false;
  private isAfterRemark = false;
  /** The level of the current line, and of each line that has opened a block. */
  private level = 0;
  private readonly openers: number[] = [];
  private readonly indents: string[] = [];
  private readonly from: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly style: LineStyle,
    private readonly indent: string,
    private readonly edit: EditVisitor,
  ) {
    this.from = bomLength(bytes);
    this.startCell(this.from);
  }

  private startCell(at: number): void {
    const cell = (this.cells[this.count] ??= new Cell());
    cell.previousEnd = cell.blanks = at;
    cell.breaks = 0;
  }

  add(kind: TokenKind, start: number, end: number): void {
    if (kind === "space" || kind === "mark") return;
    const { bytes, count } = this;
    const cell = this.cells[count]!;
    if (kind === "newline") {
      if (cell.breaks++ === 0) {
        cell.firstBreak = start;
        cell.firstBreakEnd = end;
      }
      cell.lastBreak = start;
      cell.blanks = end;
      return;
    }
    cell.kind = kind;
    cell.start = start;
    cell.end = kind === "comment" ? endOfComment(bytes, start, end) : end;
    cell.startsLine = cell.breaks > 0 || this.previous === undefined;
    cell.isContinued = this.continues && cell.breaks === 1;
    if (count >= (cell.breaks > 1 ? BATCH_AT_BLANK : cell.startsLine && !cell.isContinued ? BATCH_AT_LINE : BATCH))
      this.flush();
    if (cell.startsLine) this.startLine(cell);
    else this.continueLine(cell);
    if (kind === "open") this.openers.push(this.level);
    else if (kind === "close") this.level = this.openers.pop() ?? 0;
    if (kind !== "comment" || cell.startsLine) this.continues = kind === "continuation";
    this.isAfterRemark = kind === "comment" && !cell.startsLine;
    this.previous = kind;
    this.count++;
    this.startCell(cell.end);
  }

  private startLine(cell: Cell): void {
    const outer = this.openers.at(-1) ?? -1;
    const isCloser = cell.kind === "close";
    if (isCloser) cell.isContinued = false;
    if (!cell.isContinued) this.level = isCloser ? Math.max(outer, 0) : outer + 1;
    cell.level = this.level + (cell.isContinued ? 1 : 0);
    cell.text = this.indents[cell.level] ??= this.indent.repeat(cell.level);
    cell.mayAlign = false;
    this.mayBeAligned ||= cell.isContinued || (this.isAfterRemark && cell.kind === "comment");
  }

  private continueLine(cell: Cell): void {
    const gap = this.style.gap(this.previous!, cell.kind, this.bytes, cell.start);
    cell.plain = gap === "space" || (gap === "optional" && cell.start > cell.blanks) ? " " : "";
    cell.mayAlign = cell.plain !== "" || gap === "tight";
    cell.text = gap === "kept" ? undefined : cell.plain;
    this.mayBeAligned ||= isWide(this.bytes, cell);
  }

  private set(start: number, end: number, text: string): void {
    if (!spells(this.bytes, start, end, text)) this.edit(start, end, text);
  }

  private flush(): void {
    const { bytes, cells, count } = this;
    if (this.mayBeAligned) keepAlignment(bytes, cells, count);
    for (let index = 0; index < count; index++) {
      const cell = cells[index]!;
      if (cell.previousEnd === this.from) {
        if (!this.style.isSpecialAtStart?.(bytes, cell.start)) this.set(this.from, cell.blanks, "");
        else if (cell.breaks === 0) continue;
        else this.set(this.from, cell.lastBreak, "");
      } else if (cell.breaks > 0) {
        this.set(cell.previousEnd, cell.firstBreak, "");
        const wouldJoin = bytes[cell.firstBreakEnd - 1] === CR && bytes[cell.lastBreak] === LF;
        if (cell.breaks > 1 && !wouldJoin) this.set(cell.firstBreakEnd, cell.lastBreak, "");
      }
      if (cell.text !== undefined) this.set(cell.blanks, cell.start, cell.text);
    }
    [cells[0], cells[count]] = [cells[count]!, cells[0]!];
    this.count = 0;
    this.mayBeAligned = false;
  }

  end(lineEnd: string): void {
    this.flush();
    const { previousEnd, breaks, firstBreak, firstBreakEnd } = this.cells[0]!;
    const { length } = this.bytes;
    if (this.previous === undefined) return this.set(previousEnd, length, "");
    this.set(previousEnd, breaks > 0 ? firstBreak : length, "");
    if (breaks > 0) this.set(firstBreakEnd, length, "");
    else this.edit(length, length, lineEnd);
  }
}

const finalLineEnd = (bytes: Uint8Array, dialect: Dialect): string =>
  dialect.lineEnds !== "lf" && !bytes.includes(LF) && bytes.includes(CR) ? "\r" : lineEndFor({ dialect, bytes });

export function layoutOf(style: LineStyle): Layout {
  const layout: Layout = (bytes, dialect, indent, edit) => {
    const lines = new Lines(bytes, style, style.indent && indent, edit);
    visitTokens(bytes, dialect, (kind, start, end) => lines.add(kind, start, end));
    // Blank lines at the start are removed, so their line ends do not count.
    const first = bytes.findIndex((byte, at) => byte > SPACE && at >= bomLength(bytes));
    lines.end(finalLineEnd(bytes.subarray(first), dialect));
  };
  layout.usualIndent = style.indent;
  return layout;
}
