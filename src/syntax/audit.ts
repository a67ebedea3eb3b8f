import type { ByteEdit, Span } from "../source/span.js";
import type { Fault } from "./fault.js";
import type { Item } from "./item.js";
import type { Reader } from "./reader.js";

// How a dialect with loaders tells the rules what those loaders make of a file. It holds no wording.

/** The part of a line that a loader stumbles over. */
export type Cause =
  | "key"
  | "export"
  | "padding"
  | "trailing"
  | "comment"
  | "quotes"
  | "lines"
  | "cr"
  | "hash"
  | "space"
  | "dollar"
  | "escaped-dollar"
  | "reference"
  | "order"
  | "substitution"
  | "path"
  | "backslash"
  | "command"
  | "punctuation"
  | "other";

/** What a loader makes of a line, where that is not what was meant. From worst to mildest. */
export const OUTCOMES = ["refuses", "swallows", "drops", "runs", "misreads"] as const;

export type Outcome = (typeof OUTCOMES)[number];

export interface Verdict {
  by: Reader;
  outcome: Outcome;
  /** The loader also runs part of the line. */
  runs: boolean;
  /** What the program gets, with `<NAME>` for the value of a variable. Absent where only running can tell. */
  got?: string | undefined;
  /** That is the start of what was meant. */
  isCut?: boolean;
  reason?: string | undefined;
}

/** A named loader refuses the file, or loses a key. */
export const isFatal = ({ by, outcome }: Verdict): boolean =>
  by.isNamed && outcome !== "runs" && outcome !== "misreads";

/** A spelling of an entry that all its loaders read as meant. */
export interface Respelling {
  edits: ByteEdit[];
  /** What it changes, for a line that cannot be shown. */
  changes: Change[];
  /** A comment that must leave the line, with the blanks before it. No edit covers it. */
  comment?: Span | undefined;
  /** The values of other keys that it writes in. */
  copies: Span[];
}

export type Change =
  | "no-export"
  | "no-padding"
  | "no-trailing"
  | "no-odd-space"
  | "no-curly"
  | "spaced-comment"
  | "no-quotes"
  | "single"
  | "double"
  | "backticks"
  | "escape-dollars"
  | "double-dollars"
  | "escape-backslashes"
  | "plain"
  | "one-line"
  | "braces"
  | "inline"
  | "reorder";

export interface Misreading extends Span {
  cause: Cause;
  isFatal: boolean;
  /** The rest is worked out only for a finding that is shown or fixed. */
  explain(): Explanation;
}

export interface Explanation {
  /** The worst first. */
  verdicts: Verdict[];
  /** The whole entry or comment, its key, and a key that it refers to before that is set. */
  entry: Span;
  key?: Span | undefined;
  later?: Span | undefined;
  respelling?: Respelling | undefined;
  /** Nothing is plainly meant, so no spelling was looked for. */
  isUnclear?: boolean;
}

/** Follows one reading of a file. */
export interface Auditor {
  /** No loader was merely detected, so what none of them minds need not be reported. */
  readonly isComplete: boolean;
  /** It need not be shown an entry that has one of these traits. */
  readonly spares: number;
  /** Whether any of the loaders hands on the key that starts here. */
  covers(keyStart: number): boolean;
  /** A quick test, which most entries pass, that neither `entry` nor `lineEnd` has anything to say. */
  isPlain(item: Item): boolean;
  entry(item: Item): Misreading | undefined;
  /** Asked once for each entry and comment, in order. It answers once for the file. */
  lineEnd(start: number, end: number): Misreading | undefined;
  comment(start: number, end: number, traits: number): Misreading | undefined;
  /** No verdicts: every loader reads the line as meant. Undefined: they have no say in it. */
  fault(fault: Fault): Verdict[] | undefined;
  /** What only the whole file shows, such as a cycle. */
  end(): Misreading | undefined;
}

/** What hurts in most loaders and is hardly ever meant. */
export interface Hazard extends Span {
  cause: "dollar" | "path";
  /** The value as it was meant to reach, with its quotes. */
  value: Span;
}
