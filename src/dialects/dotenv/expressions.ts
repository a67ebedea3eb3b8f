import type { Span } from "../../source/span.js";

// The calls, lists and tables of @env-spec. The text is a byte string, so indexes are offsets.

/** A word or a string. The span includes its quotes. */
export interface Atom extends Span {
  kind: "atom";
  quote: string;
}

export interface Compound extends Span {
  kind: "call" | "list" | "table";
  /** That of a call. A decorator's own arguments have none. */
  name: string;
  parts: Part[];
}

export type Expression = Atom | Compound;

export interface Part extends Span {
  /** What stands before `=`. */
  name: string | undefined;
  value: Expression;
}

const MAX_NESTING = 100;
/** One that is never closed may be read to the end of the text, so only this many are, which keeps the time linear. */
const MOST_BROKEN = 100;

/** A `{` that no `name=` follows is text, such as JSON. */
const OPENER = /([A-Za-z]\w*)?\(|\[|\{(?=\s*(?:[#}]|[A-Za-z]\w*[ \t]*=))/y;
const CLOSERS = { call: ")", list: "]", table: "}" };
const STRING = /(["'`])(?:\\\1|(?!\1)[^\n]){0,100000}\1/y;
const ARGUMENT_NAME = /([A-Za-z]\w*)=(?![\s,)])/y;
const FIELD_NAME = /([A-Za-z]\w*)[ \t]*=[ \t]*/y;
const ARGUMENT = /[^ \r\n,)]+/y;
const ELEMENT = /(?:\$\{[^}\n]{0,200}\}|[^ \r\n,)}\]]){1,100000}/y;
/** varlock ends a bare pattern at its first comma or parenthesis. What was meant is plain all the same. */
const PATTERN = /\/(?:\\.|[^\\\n]){1,2000}?\/[gimsuy]*(?=[ \t]*(?:\)(?!\S)|,[ \t]*(?:[A-Za-z]\w*=|$)|$))/my;
const SPACE = /[ \t\r\n]+|#[^\n]*/y;
/** In a decorator, each further line starts with `#`. */
const SPACE_IN_COMMENT = /[ \t]+|(?:#[^\n]*|\r)?\n[ \t]*#/y;

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function atomAt(text: string, start: number, word: RegExp): Atom | undefined {
  const string = matchAt(STRING, text, start);
  const match = string ?? matchAt(word, text, start);
  return match ? { kind: "atom", quote: string?.[1] ?? "", start, end: start + match[0].length } : undefined;
}

export const opensAt = (text: string, at: number): boolean => matchAt(OPENER, text, at) !== null;

function compoundAt(text: string, start: number, isInComment: boolean, depth = 0): Compound | undefined {
  const opener = matchAt(OPENER, text, start);
  if (!opener || depth > MAX_NESTING) return undefined;
  const kind = opener[0] === "[" ? "list" : opener[0] === "{" ? "table" : "call";
  const space = isInComment ? SPACE_IN_COMMENT : SPACE;
  const skipSpace = (from: number): number => {
    while (matchAt(space, text, from)) from = space.lastIndex;
    return from;
  };
  const parts: Part[] = [];
  let at = skipSpace(start + opener[0].length);
  while (text[at] !== CLOSERS[kind]) {
    const named = kind === "list" ? null : matchAt(kind === "call" ? ARGUMENT_NAME : FIELD_NAME, text, at);
    const from = at + (named?.[0].length ?? 0);
    const value =
      opensAt(text, from) && text[from] !== "("
        ? compoundAt(text, from, isInComment, depth + 1)
        : ((named?.[1] === "matches" ? atomAt(text, from, PATTERN) : undefined) ??
          atomAt(text, from, kind === "call" ? ARGUMENT : ELEMENT));
    if (!value) return undefined;
    parts.push({ name: named?.[1], value, start: at, end: value.end });
    at = skipSpace(value.end);
    if (text[at] === ",") at = skipSpace(at + 1);
    else if (text[at] !== CLOSERS[kind]) return undefined;
  }
  return { kind, name: opener[1] ?? "", parts, start, end: at + 1 };
}

/** Gives the call, list or table that starts at an offset, if it is whole. */
export type FindCompound = (start: number) => Compound | undefined;

export function compoundsIn(text: string, isInComment: boolean): FindCompound {
  let broken = 0;
  return (start) => {
    if (broken === MOST_BROKEN || !opensAt(text, start)) return undefined;
    const compound = compoundAt(text, start, isInComment);
    if (!compound) broken++;
    return compound;
  };
}
