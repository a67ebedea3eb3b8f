import type { Label, Report } from "../diagnostic/diagnostic.js";
import type { Sources } from "../diagnostic/resolve.js";
import { type Culprit, culpritAt } from "../secrets/culprit.js";
import { piecesOf } from "../secrets/quote.js";
import { CR } from "../source/bytes.js";
import type { Piece } from "../source/printable.js";
import type { Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import { characterStart } from "../source/utf8.js";
import type { Style } from "./reporter.js";
import { clustersOf, clusterWidth } from "./width.js";

// Which lines a readable format shows, which part of each, and in which columns. It draws nothing.

/** A piece, or several that a reader takes for one character, with the columns that it takes. */
export interface Cell extends Piece {
  width: number;
}

export interface Mark extends Span {
  label: Label;
  firstLine: number;
  lastLine: number;
  /** The one character of a secret that the label is about, and that the excerpt shows. */
  culprit?: Culprit;
}

/** A line, or as much of a long one as fits. */
export interface Row {
  line: number;
  cells: Cell[];
  cutLeft: boolean;
  cutRight: boolean;
  /** The labels that lie within this line and start in this row, with the columns of their underlines. */
  marks: (Mark & { column: number; width: number })[];
}

export interface Excerpt {
  source: Source;
  /** The label whose place heads the excerpt. */
  lead: Label;
  marks: Mark[];
  lines: number[];
}

/** Of a span over many lines, this many are shown at each end. */
const ENDS = 2;

function markOf(label: Label): Mark {
  const { start, end } = label;
  // A span that takes in a line end does not reach into the next line.
  const lastLine = end.line > start.line && end.column === 1 ? end.line - 1 : end.line;
  return { label, start: start.offset, end: end.offset, firstLine: start.line, lastLine };
}

/** A label that starts on a mark of punctuation in a secret points at that alone. */
function withCulprit(mark: Mark, source: Source): Mark {
  const culprit = mark.label.primary && mark.end > mark.start ? culpritAt(source, mark.start) : undefined;
  if (!culprit) return mark;
  const { message } = mark.label;
  const which = `the ${ordinal(culprit.rank)} ${culprit.name} of the masked text`;
  const label = culprit.rank === 1 ? mark.label : { ...mark.label, message: message ? `${message} (${which})` : which };
  return { ...mark, label, culprit, end: mark.lastLine === mark.firstLine ? culprit.end : mark.end };
}

function ordinal(count: number): string {
  const isTeen = count % 100 > 10 && count % 100 < 14;
  return `${count}${(!isTeen && ["th", "st", "nd", "rd"][count % 10]) || "th"}`;
}

function linesToShow(source: Source, marks: readonly Mark[], context: number): number[] {
  const hasEmptyLastLine = source.lineStart(source.lineCount) === source.bytes.length;
  const last = source.isText ? source.lineCount - (hasEmptyLastLine ? 1 : 0) : 1;
  const lines = new Set<number>();
  const add = (from: number, to: number): void => {
    for (let line = Math.max(from, 1); line <= Math.min(to, last); line++) lines.add(line);
  };
  for (const { firstLine, lastLine } of marks) {
    lines.add(firstLine).add(lastLine);
    add(firstLine - context, Math.min(firstLine + ENDS, lastLine));
    add(Math.max(lastLine - ENDS, firstLine), lastLine + context);
  }
  return [...lines].toSorted((a, b) => a - b);
}

/** One excerpt for each file that the labels lie in, the report's own first. */
export function excerptsOf(report: Report, sources: Sources, { context, showSecrets }: Style): Excerpt[] {
  const files = new Set([report.file, ...report.labels.map((label) => label.file ?? report.file)]);
  return [...files].flatMap((file) => {
    const source = file === undefined ? undefined : sources.get(file);
    const labels = report.labels.filter((label) => (label.file ?? report.file) === file);
    if (!source || labels.length === 0) return [];
    const marks = labels
      .map((label) => (showSecrets ? markOf(label) : withCulprit(markOf(label), source)))
      .toSorted((a, b) => a.start - b.start || b.end - a.end);
    const lead = labels.find((label) => label.primary) ?? labels[0]!;
    return [{ source, lead, marks, lines: linesToShow(source, marks, context) }];
  });
}

function toCells(pieces: readonly Piece[], tabWidth: number): Cell[] {
  const cells: Cell[] = [];
  let column = 0;
  let index = 0;
  for (const cluster of clustersOf(pieces.map((piece) => (piece.standIn ? "\n" : piece.text)).join(""))) {
    const first = pieces[index]!;
    index += Array.from(cluster).length;
    const text = first.standIn ? first.text : cluster === "\t" ? " ".repeat(tabWidth - (column % tabWidth)) : cluster;
    const width = first.standIn || cluster === "\t" ? text.length : clusterWidth(cluster);
    cells.push({ start: first.start, end: pieces[index - 1]!.end, text, standIn: first.standIn, width });
    column += width;
  }
  return cells;
}

const sum = (cells: readonly Cell[]): number => cells.reduce((total, cell) => total + cell.width, 0);

/** The cells of `text` that fit in `room` around `focus`. Only the bytes near it are looked at. */
function windowOf({ source, marks }: Excerpt, text: Span, focus: Span, room: number, style: Style): Cell[] {
  const reach = room * 8;
  const start = focus.start - reach > text.start ? characterStart(source.bytes, focus.start - reach) : text.start;
  const end = focus.start + reach < text.end ? characterStart(source.bytes, focus.start + reach) : text.end;
  const culprit = marks.find((mark) => mark.culprit)?.culprit;
  const cells = toCells(piecesOf(source, { start, end }, style.showSecrets, culprit), style.tabWidth);
  if (start === text.start && end === text.end && sum(cells) <= room) return cells;

  const inner = room - 2;
  const at = cells.findIndex((cell) => cell.end > focus.start);
  let from = at === -1 ? cells.length : at;
  let to = Math.min(from + 1, cells.length);
  let used = sum(cells.slice(from, to));
  const fillLeft = (limit: number): void => {
    while (from > 0 && used + cells[from - 1]!.width <= limit) used += cells[--from]!.width;
  };
  fillLeft(inner / 3);
  while (to < cells.length && used + cells[to]!.width <= inner) used += cells[to++]!.width;
  // Room is left on the right for the message of a label at the end of the line.
  fillLeft((inner * 2) / 3);
  return cells.slice(from, to);
}

/** The rows for one line: one, or more if its labels are too far apart to share a window. */
export function rowsOf(excerpt: Excerpt, line: number, room: number, style: Style): Row[] {
  const { source, marks } = excerpt;
  let waiting = marks.filter((mark) => mark.firstLine === line && mark.lastLine === line);
  const text = source.line(line);
  // A byte order mark, or the CR of a line end, is shown only when a label is on it.
  if (waiting.some((mark) => mark.start < text.start && mark.end > mark.start)) text.start = 0;
  if (source.bytes[text.end] === CR && waiting.some((mark) => mark.end === text.end + 1)) text.end++;
  text.end = Math.min(text.end, source.shownLength);

  const rows: Row[] = [];
  do {
    const focus = waiting[0] ?? marks.find((mark) => mark.firstLine === line) ?? text;
    const cells = windowOf(excerpt, text, focus, room, style);
    const end = cells.at(-1)?.end ?? text.end;
    const cutLeft = (cells[0]?.start ?? text.start) > text.start;
    const cutRight = end < text.end;
    const here = waiting.filter((mark, index) => index === 0 || mark.start < end || !cutRight);
    waiting = waiting.slice(here.length);
    const placed = here.map((mark) => ({
      ...mark,
      column: (cutLeft ? 1 : 0) + sum(cells.filter((cell) => cell.end <= mark.start)),
      width: mark.start === mark.end ? 0 : sum(cells.filter((cell) => cell.end > mark.start && cell.start < mark.end)),
    }));
    rows.push({ line, cells, cutLeft, cutRight, marks: placed });
  } while (waiting.length > 0);
  return rows;
}

export function textOfRow(row: Row, ellipsis: string, paint: (cell: Cell) => string = (cell) => cell.text): string {
  return (row.cutLeft ? ellipsis : "") + row.cells.map(paint).join("") + (row.cutRight ? ellipsis : "");
}
