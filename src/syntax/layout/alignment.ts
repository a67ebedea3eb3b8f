import { find, SPACE, TAB } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import type { Cell } from "./types.js";

// Nothing is aligned that the author did not align. Whatever is kept is aligned in the result, so it is kept again.

const TAB_WIDTH = 4;
/** Dropping one gap moves what follows it, which may undo another column. */
const ROUNDS = 8;

type Line = Cell[];

/** The column after some text. Chinese, Japanese, Korean and emoji take two. */
function columnAfter(bytes: Uint8Array, start: number, end: number, from: number): number {
  let column = from;
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (byte === TAB) column += TAB_WIDTH - (column % TAB_WIDTH);
    else if ((byte & 0xc0) !== 0x80) column += (byte >= 0xe3 && byte <= 0xed) || byte >= 0xf0 ? 2 : 1;
  }
  return column;
}

const widthOf = (blanks: string): number => blanks.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
const hasTab = (bytes: Uint8Array, { blanks, start }: Cell): boolean => find(bytes, TAB, blanks, start) < start;
const isTrailing = (line: Line, cell: Cell): boolean =>
  cell.kind === "comment" && cell === line.at(-1) && line.length > 1;

export const isWide = (bytes: Uint8Array, { mayAlign, blanks, start }: Cell): boolean =>
  mayAlign && start > blanks && (start - blanks > 1 || bytes[blanks] !== SPACE);

/** Where each cell of a line will start, if the first stands at `from`. */
function newColumns(bytes: Uint8Array, line: Line, from = 0): number[] {
  let column = from;
  return line.map((cell, index) => {
    if (index > 0)
      column = cell.text === undefined ? columnAfter(bytes, cell.blanks, cell.start, column) : column + cell.text.length;
    const start = column;
    column = columnAfter(bytes, cell.start, cell.end, column);
    return start;
  });
}

/**
 * A run is the tokens that stand in one column on successive lines of a block. It is deliberate if their gaps differ.
 * Tabs are as wide as the author's editor makes them, so any that follow each other count. Returns the other wide gaps.
 */
function findStrays(bytes: Uint8Array, lines: readonly Line[]): Cell[] {
  const runs: Cell[][] = [];
  const above: Map<number, Cell[]>[] = [];
  for (const line of lines) {
    const first = line[0]!;
    if (line.length === 1 || (first.kind === "close" && line.length === 2)) continue;
    const own = new Map<number, Cell[]>();
    const columns = newColumns(bytes, line);
    for (const [index, cell] of line.entries()) {
      if (!cell.mayAlign || isTrailing(line, cell)) continue;
      const isTabbed = cell.text === undefined && hasTab(bytes, cell);
      const key = isTabbed ? -index : 2 * columns[index]! + (cell.kind === "open" ? 1 : 0);
      const run = above[first.level]?.get(key) ?? runs[runs.push([]) - 1]!;
      run.push(cell);
      own.set(key, run);
    }
    above.length = first.level;
    above[first.level] = own;
  }
  const gapOf = ({ text, blanks, start }: Cell): number => text?.length ?? start - blanks;
  const isDeliberate = (run: Cell[]): boolean =>
    (run.length > 1 && run[0]!.text === undefined && hasTab(bytes, run[0]!)) ||
    run.some((cell) => gapOf(cell) !== gapOf(run[0]!));
  return runs.flatMap((run) => (isDeliberate(run) ? [] : run.filter((cell) => cell.text === undefined)));
}

function keepColumns(bytes: Uint8Array, lines: readonly Line[]): void {
  const wide = lines.flatMap((line) => line.filter((cell) => isWide(bytes, cell) && !isTrailing(line, cell)));
  if (wide.length === 0) return;
  for (const cell of wide) cell.text = undefined;
  for (let round = 0; round < ROUNDS; round++) {
    const strays = findStrays(bytes, lines);
    if (strays.length === 0) return;
    for (const cell of strays) cell.text = " ";
  }
  for (const cell of wide) cell.text = " ";
}

/** A continued line that starts below a token of its node's first line stays below it. */
function keepHanging(bytes: Uint8Array, lines: readonly Line[]): void {
  let below: Map<string, string> | undefined;
  let head: Line | undefined;
  for (const line of lines) {
    const first = line[0]!;
    if (!first.isContinued) [head, below] = [line, undefined];
    else if (head) {
      if (!below) {
        const { blanks, start, text = "" } = head[0]!;
        const columns = newColumns(bytes, head);
        below = new Map();
        for (const [index, cell] of head.slice(0, 20).entries()) {
          if (!cell.mayAlign || cell.kind === "continuation" || columns[index]! > 200) continue;
          const old = byteString(bytes, blanks, start) + " ".repeat(columnAfter(bytes, start, cell.start, 0));
          below.set(old, text + " ".repeat(columns[index]!));
        }
      }
      first.text = below.get(byteString(bytes, first.blanks, first.start)) ?? first.text;
    }
  }
}

interface Remark {
  cell: Cell;
  indent: string;
  /** Its old column, or -1 after a tab. */
  column: number;
  /** Where the code before it will end. */
  codeEnd: number;
  /** The comments that stand alone right below it, and go on with it. */
  followers: Cell[];
}

function placeRemarks(bytes: Uint8Array, group: readonly Remark[]): void {
  const gaps = group.map(({ cell }) => cell.start - cell.blanks);
  const isAligned = group.length > 1 && group.some(({ cell }) => isWide(bytes, cell));
  const column = Math.max(...group.map(({ codeEnd }) => codeEnd)) + Math.max(1, Math.min(...gaps));
  for (const { cell, indent, codeEnd, followers, column: old } of group) {
    if (old === -1 && (isAligned || followers.length > 0)) {
      for (const each of [cell, ...followers]) each.text = undefined;
      continue;
    }
    if (isAligned) cell.text = " ".repeat(column - codeEnd);
    const own = codeEnd + cell.text!.length;
    for (const each of followers) if (own > widthOf(each.text!)) each.text = indent + " ".repeat(own - widthOf(indent));
  }
}

/** End-of-line comments that share a column go on sharing one, as close to the code as they were. */
function keepRemarks(bytes: Uint8Array, lines: readonly Line[]): void {
  let group: Remark[] = [];
  let leader: { remark: Remark; column: number } | undefined;
  for (const line of lines) {
    const [first, cell] = [line[0]!, line.at(-1)!];
    const above = leader;
    leader = undefined;
    if (cell.kind !== "comment") continue;
    const column = columnAfter(bytes, first.blanks, cell.start, 0);
    if (line.length === 1 && cell.breaks === 1 && column === above?.column) {
      above.remark.followers.push(cell);
      leader = above;
    }
    if (!cell.mayAlign || line.length === 1) continue;
    const indent = first.text ?? "";
    const codeEnd = newColumns(bytes, line, widthOf(indent)).at(-1)! - cell.text!.length;
    const remark = { cell, indent, column: hasTab(bytes, cell) ? -1 : column, codeEnd, followers: [] };
    if (group.length > 0 && group[0]!.column !== remark.column) {
      placeRemarks(bytes, group);
      group = [];
    }
    group.push(remark);
    if (line.at(-2)!.kind !== "open") leader = { remark, column };
  }
  if (group.length > 0) placeRemarks(bytes, group);
}

/** Widens the gaps of these cells again where they line something up. */
export function keepAlignment(bytes: Uint8Array, cells: readonly Cell[], count: number): void {
  const lines: Line[] = [];
  for (let index = 0; index < count; index++) {
    const cell = cells[index]!;
    if (cell.startsLine) lines.push([cell]);
    else lines.at(-1)?.push(cell);
  }
  keepColumns(bytes, lines);
  keepHanging(bytes, lines);
  keepRemarks(bytes, lines);
}
