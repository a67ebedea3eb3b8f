import type { EditVisitor, Span } from "../../source/span.js";
import type { Dialect } from "../dialect.js";
import type { TokenKind } from "../item.js";

export interface Layout {
  /** Gives the edits that lay out a file with no syntax error. `indent` is one level. */
  (bytes: Uint8Array, dialect: Dialect, indent: string, edit: EditVisitor): void;
  /** One level in a file that shows none. A dialect without it is not indented. */
  usualIndent?: string;
}

/**
 * What stands between two tokens of a line.
 * - "none": nothing. "kept": what is there.
 * - "tight": nothing. "space": one space. "optional": one space if there is any. These three may be wider to align.
 */
export type Gap = "none" | "kept" | "tight" | "space" | "optional";

/** What a dialect decides about its lines. */
export interface LineStyle {
  /** One level, for a file that has none of its own. Empty where nothing is nested. */
  indent: string;
  gap(before: TokenKind, after: TokenKind, bytes: Uint8Array, afterStart: number): Gap;
  /** Whether the text at this offset would mean something else as the very start of a file. */
  isSpecialAtStart?(bytes: Uint8Array, at: number): boolean;
}

/** A token with the white space before it. */
export class Cell {
  kind: TokenKind = "broken";
  start = 0;
  end = 0;
  /** Where the blanks before it start, on its own line. */
  blanks = 0;
  /** The end of the token before it. */
  previousEnd = 0;
  /** The line ends before it: how many, the first one, and the start of the last. */
  breaks = 0;
  firstBreak = 0;
  firstBreakEnd = 0;
  lastBreak = 0;
  startsLine = false;
  /** Its line goes on from the line above. */
  isContinued = false;
  level = 0;
  mayAlign = false;
  /** Its gap, where it aligns nothing. */
  plain = "";
  /** What its blanks become. They stay as they are without it. */
  text: string | undefined = undefined;

  // The rest is for alignment.
  /** The next cell of its line. */
  next: Cell | undefined = undefined;
  column = 0;
  /** The first cell of its run, which holds the verdict. For an end-of-line comment, the first of its line. */
  run: Cell = this;
  /** Its run is aligned on purpose; or it is a comment that goes on below an end-of-line one. */
  isDeliberate = false;
}

/** What a version of a format cannot hold. */
export interface Obstacle extends Span {
  message: string;
  label: string;
  help: string;
}
