import { lineEnd, skip, unescapedQuote } from "./scan.js";

/** npm's dotenv took its grammar from Ruby's. This is where the two differ. */
export interface DialectPicker {
  /** Sticky: any white space, line feeds too. */
  space: RegExp;
  /** Sticky. */
  key: RegExp;
  quotes: string;
  /** A key may stand alone on its line. */
  bareKeys: boolean;
}

export interface Assignment {
  key: string;
  /** As written, with its quotes and white space. Empty where there is none. */
  written: string;
  isExported: boolean;
  at: number;
  end: number;
}

const UNQUOTED = /[^#\n]*/y;

/** Calls `take` for each assignment. Lines that are none are passed over. */
export function eachAssignment(text: string, pickDialect: DialectPicker, take: (assignment: Assignment) => void): void {
  let at = skip(pickDialect.space, text, 0);
  while (at < text.length) {
    const afterExport = text.startsWith("export", at) ? skip(pickDialect.space, text, at + 6) : at;
    const found =
      (afterExport > at + 6 ? assignmentAt(text, afterExport, pickDialect, true) : undefined) ??
      assignmentAt(text, at, pickDialect, false);
    if (found) take(found);
    at = skip(pickDialect.space, text, lineEnd(text, found?.end ?? at));
  }
}

function assignmentAt(
  text: string,
  at: number,
  pickDialect: DialectPicker,
  isExported: boolean,
): Assignment | undefined {
  const keyEnd = skip(pickDialect.key, text, at);
  if (keyEnd === at) return undefined;
  const key = text.slice(at, keyEnd);
  const operator = skip(pickDialect.space, text, keyEnd);
  let start: number;
  if (text[operator] === "=") start = operator + 1;
  else if (text[keyEnd] === ":" && skip(pickDialect.space, text, keyEnd + 1) > keyEnd + 1) start = keyEnd + 2;
  else if (pickDialect.bareKeys && endsLine(text, keyEnd, pickDialect))
    return { key, written: "", isExported, at, end: keyEnd };
  else return undefined;
  const end = quotedEnd(text, skip(pickDialect.space, text, start), pickDialect) ?? skip(UNQUOTED, text, start);
  return { key, written: text.slice(start, end), isExported, at, end };
}

/** Quotes count only where the closing one ends its line. Failing that, an escaped one will do, the last first. */
function quotedEnd(text: string, open: number, pickDialect: DialectPicker): number | undefined {
  const quote = text[open];
  if (quote === undefined || !pickDialect.quotes.includes(quote)) return undefined;
  let close = unescapedQuote(text, open);
  if (close < 0) close = text.lastIndexOf(quote);
  while (close > open && !endsLine(text, close + 1, pickDialect)) close = text.lastIndexOf(quote, close - 1);
  return close > open ? close + 1 : undefined;
}

function endsLine(text: string, at: number, { space }: DialectPicker): boolean {
  const next = skip(space, text, at);
  return next === text.length || text[next] === "#" || text.slice(at, next).includes("\n");
}

/** The quote at both ends of `value`, if it is one of `quotes`. */
export function enclosingQuote(value: string, quotes: string): string | undefined {
  const quote = value.charAt(0);
  return value.length > 1 && quotes.includes(quote) && value.endsWith(quote) ? quote : undefined;
}
