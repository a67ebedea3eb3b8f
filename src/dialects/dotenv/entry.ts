import { isQuote, trimBlanks } from "../../source/bytes.js";
import { type Span, spanAt } from "../../source/span.js";
import { byteString, decode } from "../../source/utf8.js";
import type { Item } from "../../syntax/item.js";

/** The text of an entry in its parts, which give the whole when joined. */
export interface EntryText {
  /** Indentation and `export`. */
  lead: string;
  key: string;
  /** With the blanks around it. */
  operator: string;
  /** As written, and as far as it was meant to reach. */
  value: string;
  /** Blanks, and a comment. */
  trail: string;
}

export const joinEntry = ({ lead, key, operator, value, trail }: EntryText): string =>
  lead + key + operator + value + trail;

/** How much of the rest of a line is a bare value. `ab#cd` and `Gate #4` are whole, and `80# the port` is not. */
export function bareLength(rest: string, isSpaced: boolean): number {
  if (rest.startsWith("#") && (isSpaced || /[ \t]/.test(rest.trimEnd()))) return 0;
  // In `{"a": "b # c"}` the `#` is inside a string, although the value is not.
  const outside = rest.replace(/(?<=[{[(,:=\s])"[^"]*"/g, (quoted) => quoted.replaceAll("#", "x"));
  const comment = outside.search(/[ \t]#(?!\d+\b)|(?<=[\d\s])[ \t]#|(?<=^(?:[\d.]{1,20}|true|false))#[ \t]/);
  let end = comment === -1 ? rest.length : comment;
  while (rest[end - 1] === " " || rest[end - 1] === "\t") end--;
  return end;
}

/** The entry from the start of its line. */
export function entryTextOf(bytes: Uint8Array, item: Item): EntryText & Span {
  const { keyStart, keyEnd, operator, valueStart, valueEnd, end } = item;
  const start = trimBlanks(bytes, 0, item.start);
  const rest = byteString(bytes, valueStart, end);
  const length = isQuote(bytes[valueStart]) ? valueEnd - valueStart : bareLength(rest, valueStart > operator + 1);
  const from = length === 0 ? operator + 1 : valueStart;
  return {
    start,
    end,
    lead: byteString(bytes, start, keyStart),
    key: byteString(bytes, keyStart, keyEnd),
    operator: byteString(bytes, keyEnd, from),
    value: decode(bytes, from, from + length),
    trail: decode(bytes, from + length, end),
  };
}

/** Where each part of an entry lies in the file. */
export function spansOf(entry: EntryText & Span): Record<keyof EntryText, Span> {
  let at = entry.start;
  const next = (text: string): Span => ({ start: at, end: (at += Buffer.byteLength(text)) });
  const { lead, key, operator, value, trail } = entry;
  return { lead: next(lead), key: next(key), operator: next(operator), value: next(value), trail: next(trail) };
}

/** The first match of a pattern in a text that starts at `start`. */
export function spanOfMatch(text: string, start: number, pattern: RegExp): Span | undefined {
  const match = pattern.exec(text);
  return match ? spanAt(start + Buffer.byteLength(text.slice(0, match.index)), Buffer.byteLength(match[0])) : undefined;
}
