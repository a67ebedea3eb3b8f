import type { Fault } from "./fault.js";

// Traits say what a parser saw in an item, so that a rule is only called where it may find something.
/** A byte outside printable ASCII. */
export const UNUSUAL = 1;
export const HAS_HASH = 2;
export const HAS_DOLLAR = 4;
export const HAS_BLANK = 8;
export const HAS_QUOTE = 16;
export const HAS_CR = 32;
export const DOTTED_KEY = 64;
/** A blank on either side of the operator. */
export const PADDED = 128;
export const MULTILINE = 256;
/** The text of a Kv or VOLL line ends in a blank. */
export const ENDS_BLANK = 512;
export const HAS_BACKSLASH = 1024;

/** What the parsers that read a line at a time can tell of it. */
export const LINE_TRAITS = UNUSUAL | HAS_HASH | HAS_DOLLAR | HAS_BLANK | HAS_QUOTE | HAS_CR | HAS_BACKSLASH;

export type TokenKind =
  /** A byte order mark. */
  | "mark"
  | "space"
  | "newline"
  /** With its markers. A shebang is one too. */
  | "comment"
  /** The name of a KDL node. */
  | "name"
  | "key"
  | "operator"
  /** A value in quotes of any kind, with them. */
  | "string"
  /** A value with no quotes that is read as text. */
  | "text"
  | "number"
  /** `true` and its like, `export`, and the word of ECF's format line. */
  | "keyword"
  /** The name in a type annotation, and each of its parentheses. */
  | "type"
  | "parenthesis"
  | "open"
  | "close"
  | "terminator"
  | "slashdash"
  /** The backslash that joins two lines. */
  | "continuation"
  | "broken";

/**
 * The spans of one entry, list element, KDL node, argument or property. A parser fills one object again and again,
 * so a sink must copy what it keeps. A part that is absent has the offset -1.
 */
export interface Item {
  kind: "scalar" | "list" | "table" | "node";
  start: number;
  keyStart: number;
  keyEnd: number;
  keyHash: number;
  operator: number;
  /** A KDL type annotation's name. */
  typeStart: number;
  typeEnd: number;
  /** The value as written, with its quotes. For a list or table, its opening bracket. */
  valueStart: number;
  valueEnd: number;
  /** Past all that belongs to the item: the rest of its line, or its `;`. */
  end: number;
  traits: number;
}

export const createItem = (): Item => ({
  kind: "scalar",
  start: -1,
  keyStart: -1,
  keyEnd: -1,
  keyHash: 0,
  operator: -1,
  typeStart: -1,
  typeEnd: -1,
  valueStart: -1,
  valueEnd: -1,
  end: -1,
  traits: 0,
});

/** Receives what a parser finds. Every `open` is matched by a `close`. */
export interface Sink {
  pair(item: Item): void;
  fault(fault: Fault): void;
  open?(item: Item): void;
  /** `opener` and `closer` are the offsets of the brackets, or -1. */
  close?(opener: number, closer: number, end: number): void;
  /** The span includes the comment's markers. */
  comment?(start: number, end: number, traits: number): void;
  blank?(start: number, end: number): void;
  shebang?(start: number, end: number): void;
  /** Receives each token but white space, in file order. Text that no token covers is broken. */
  token?(kind: TokenKind, start: number, end: number): void;
  /** Also receive what a KDL slashdash comments out. */
  readonly wantsDropped?: boolean;
  /** Do not look for repeated keys, which takes memory for each key. */
  readonly ignoresRepeats?: boolean;
}
