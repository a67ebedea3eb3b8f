import { MAX_DEPTH, refuse, type Run, unknown } from "./run.js";
import { closingQuote, matchAt, skip, unescaped } from "./scan.js";

/** A piece of a shell word. */
export type Part =
  | { kind: "text"; text: string; isQuoted: boolean }
  | { kind: "variable"; name: string; operator: string; operand: Part[]; isQuoted: boolean; at: number }
  | { kind: "command" | "arithmetic" | "malformed"; at: number };

export interface Cursor {
  readonly run: Run;
  readonly text: string;
  at: number;
  depth: number;
  /** Parses the commands in parentheses, from after the opening one to after the closing one. */
  readonly skipCommands: (cursor: Cursor) => void;
}

/** Where a piece of a word stands: what is plain text there, what ends it, and what a backslash escapes. */
interface Context {
  plain: RegExp;
  closer?: string;
  /** Within double quotes, the only characters that a backslash escapes. */
  escapable?: string;
}

const WORD: Context = { plain: /[^ \t\n;&|()<>\\'"`$]+/y };
const DOUBLE_QUOTES: Context = { plain: /[^\\"`$]+/y, closer: '"', escapable: '\\"`$' };
const OPERAND: Context = { plain: /[^}\\'"`$]+/y, closer: "}" };
const QUOTED_OPERAND: Context = { plain: /[^}\\'"`$]+/y, closer: "}", escapable: '\\"`$}' };

const PARAMETER = /[A-Za-z_]\w*|[\d$!?#@*-]/y;
const BRACED = /([#!]?)([A-Za-z_]\w*|\d+|[$!?#@*-])(:?[-=+?]|[#%/^,~@[]|:(?!\})|(?=\}))/y;
const C_ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([abfnrtv\\'"?])|([eE])|[uUc])/g;

/** The word at the cursor, with no parts where there is none. */
export function readWord(cursor: Cursor): Part[] {
  return readParts(cursor, WORD, []);
}

/** Runs `read` one level further in. Beyond the limit, the rest of the file is not read. */
export function nested(cursor: Cursor, read: () => void): void {
  if (++cursor.depth > MAX_DEPTH) {
    unknown(cursor.run, cursor.at - 1, "the nesting is too deep to follow");
    cursor.at = cursor.text.length;
  } else {
    read();
    cursor.depth--;
  }
}

/** The end of the file came before a closer, unless the model itself gave up. */
export function neverClosed(cursor: Cursor, at: number, what: string): void {
  cursor.at = cursor.text.length;
  if (cursor.depth <= MAX_DEPTH) refuse(at, `${what} is never closed`);
}

function readParts(cursor: Cursor, context: Context, parts: Part[]): Part[] {
  const { text } = cursor;
  const open = cursor.at - 1;
  const isQuoted = context.escapable !== undefined;
  for (;;) {
    const start = cursor.at;
    const at = skip(context.plain, text, start);
    if (at > start) parts.push({ kind: "text", text: text.slice(start, at), isQuoted });
    const character = text[at];
    const next = text.charAt(at + 1);
    cursor.at = at + 1;
    if (character === undefined) {
      cursor.at = at;
      if (context.closer) neverClosed(cursor, open, context.closer === '"' ? "a quote" : "a brace");
      return parts;
    }
    if (character === context.closer) return parts;
    if (character === "\\") {
      cursor.at += next.length;
      const isKept = next === "" || context.escapable?.includes(next) === false;
      if (next !== "\n") parts.push(quoted(isKept ? `\\${next}` : next));
    } else if (character === "'") {
      const inner = readUpTo(cursor, text.indexOf("'", at + 1), "a quote");
      parts.push(quoted(isQuoted ? `'${inner}'` : inner));
    } else if (character === '"') {
      parts.push(quoted(""));
      readParts(cursor, DOUBLE_QUOTES, parts);
    } else if (character === "`") {
      readUpTo(cursor, closingQuote(text, at), "a backtick");
      parts.push({ kind: "command", at });
    } else if (character === "$") {
      parts.push(readDollar(cursor, context));
    } else if ((character === "<" || character === ">") && next === "(") {
      cursor.at++;
      cursor.skipCommands(cursor);
      parts.push({ kind: "command", at });
    } else {
      cursor.at = at;
      return parts;
    }
  }
}

function quoted(text: string): Part {
  return { kind: "text", text, isQuoted: true };
}

function readUpTo(cursor: Cursor, close: number, what: string): string {
  const start = cursor.at;
  if (close < 0) neverClosed(cursor, start - 1, what);
  else cursor.at = close + 1;
  return cursor.text.slice(start, close);
}

/** Reads what follows a `$`. */
function readDollar(cursor: Cursor, context: Context): Part {
  const { text } = cursor;
  const at = cursor.at - 1;
  const next = text[at + 1];
  const isQuoted = context.escapable !== undefined;
  if (next === "[" || text.startsWith("((", at + 1)) {
    skipBrackets(cursor);
    return { kind: "arithmetic", at };
  }
  if (next === "(") {
    cursor.at++;
    cursor.skipCommands(cursor);
    return { kind: "command", at };
  }
  if (next === "{") {
    const [head = "", prefix, name, operator = ""] = matchAt(BRACED, text, at + 2) ?? [];
    const operand: Part[] = [];
    cursor.at += 1 + head.length;
    nested(cursor, () => readParts(cursor, isQuoted ? QUOTED_OPERAND : OPERAND, operand));
    if (name === undefined) return { kind: "malformed", at };
    return { kind: "variable", name, operator: prefix ? `${prefix}name` : operator, operand, isQuoted, at };
  }
  if (context !== DOUBLE_QUOTES && next === '"') return quoted("");
  if (context !== DOUBLE_QUOTES && next === "'") {
    cursor.at++;
    return quoted(decodeEscapes(cursor.run, readUpTo(cursor, closingQuote(text, at + 1), "a quote"), at));
  }
  cursor.at = skip(PARAMETER, text, at + 1);
  if (cursor.at === at + 1) return { kind: "text", text: "$", isQuoted };
  return { kind: "variable", name: text.slice(at + 1, cursor.at), operator: "", operand: [], isQuoted, at };
}

/** Moves from an opening bracket or parenthesis to after the one that closes it. */
export function skipBrackets(cursor: Cursor): void {
  const { text, at: start } = cursor;
  const [open, close] = text[start] === "[" ? "[]" : "()";
  for (let at = start, depth = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"' || character === "`") at = closingQuote(text, at);
    else if (character === "'") at = text.indexOf("'", at + 1);
    else if (character === open) depth++;
    else if (character === close && --depth === 0) {
      cursor.at = at + 1;
      return;
    }
    if (at < 0) break;
  }
  neverClosed(cursor, start, open === "[" ? "a bracket" : "a parenthesis");
}

/** The escapes of `$'...'`. */
function decodeEscapes(run: Run, text: string, at: number): string {
  return text.replace(C_ESCAPE, (_, octal?: string, hex?: string, letter?: string, escape?: string) => {
    if (letter) return unescaped(letter);
    if (escape) return "\x1B";
    const code = octal ? parseInt(octal, 8) : parseInt(hex ?? "0", 16);
    return code > 0 && code < 128 ? String.fromCharCode(code) : unknown(run, at, "an escape depends on the locale");
  });
}
