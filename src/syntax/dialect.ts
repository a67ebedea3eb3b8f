import { lineEndOf } from "../source/bytes.js";
import type { LineEnds } from "../source/source.js";
import type { Fault } from "./fault.js";
import type { Family } from "./names.js";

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

export type Scalar = string | number | bigint | boolean | null;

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
  /** Also receive what a KDL slashdash comments out. */
  readonly wantsDropped?: boolean;
}

export interface Dialect {
  family: Family;
  /** The name in messages. */
  title: string;
  kdlVersion?: 1 | 2;
  lineEnds: LineEnds;
  commentMarker: string;
  /** Reads a file that is known to be text. `from` is past its byte order mark, or at the start of a later line. */
  parse(bytes: Uint8Array, from: number, sink: Sink): void;
  key(bytes: Uint8Array, start: number, end: number): string;
  value(bytes: Uint8Array, item: Item): Scalar;
  /** Whether the programs that read this dialect, each in its own way, get from `after` all that `before` gave them. */
  keepsValues?(before: Uint8Array, after: Uint8Array): boolean;
  /** The first place from which one of those programs may read on into later lines. */
  findLooseQuote?(bytes: Uint8Array): number | undefined;
  /** Where the version was not chosen but judged from the file: the other one, and a program that reads only that. */
  rival?: { dialect: Dialect; program?: string };
}

/** Gives the dialect in which to read a file. Only `kdl` needs to look at the bytes for that. */
export interface DialectPicker {
  (bytes: Uint8Array, path?: string): Dialect;
  /** A cheaper answer, which is right if the file has no fault in it. */
  guess?: (bytes: Uint8Array, path?: string) => Dialect;
}

export const isFlat = (family: Family): boolean => family !== "kevs" && family !== "kdl";

/** Every value is a string. */
export const isTextual = (family: Family): boolean => family === "kv" || family === "voll" || family === "dotenv";

/** How a dialect writes its operator, blanks included. */
export const operatorOf = ({ family }: Dialect): string => (family === "ecf" ? ": " : family === "kevs" ? " = " : "=");

/** The line end to add to a file. In VOLL a CR would become part of the value, and KEVS rejects it. */
export const lineEndFor = ({ dialect: { family }, bytes }: { dialect: Dialect; bytes: Uint8Array }): string =>
  family === "voll" || family === "kevs" ? "\n" : lineEndOf(bytes);

/** An integer as a number while that is exact. */
export const exactInteger = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

export const fitsInt64 = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** Reads a sign and a `0x`, `0o` or `0b` prefix, which `BigInt` does not take together. */
export const signedBigInt = (text: string): bigint =>
  text.startsWith("-") ? -BigInt(text.slice(1)) : BigInt(text.replace(/^\+/, ""));
