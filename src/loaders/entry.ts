import { isQuote, trimBlanks } from "../source/bytes.js";
import { type Span, spanAt } from "../source/span.js";
import { decode } from "../source/utf8.js";
import type { Item } from "../syntax/item.js";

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

export const withLineFeeds = (text: string): string => (text.includes("\r") ? text.replaceAll("\r\n", "\n") : text);

export const joinEntry = ({ lead, key, operator, value, trail }: EntryText): string =>
  lead + key + operator + withLineFeeds(value) + trail;

export const quoteOf = (value: string): string =>
  value.length >= 2 && isQuote(value.charCodeAt(0)) && value.at(-1) === value[0] ? value[0]! : "";

export const innerOf = (value: string): string => (quoteOf(value) ? value.slice(1, -1) : value);

/** After a blank, unless it numbers something, as in `Gate #4`. */
const SPACED_COMMENT = /[ \t]#(?!\d+\b)|(?<=[\d\s])[ \t]#/;
/** With no blank before it but words after it, as in `info# or debug`. One letter before it is `C#`. */
const GLUED_COMMENT = /(?<=\w\w|\d|[^\w\s#])#[ \t]+\w/;
/** Several words, as in `#set me`. In `#0af # brand` and `#dev, #ops`, the first word is a value. */
const WHOLE_COMMENT = /^#(?!\w[^ \t]*[ \t]+#)[^ \t]*[ \t]+\S/;

/** How much of the rest of a line is a bare value. `ab#cd` and `Gate #4` are whole, and `80# the port` is not. */
export function bareLength(rest: string, isSpaced: boolean): number {
  let end = rest.length;
  if (rest.includes("#")) {
    if (rest.startsWith("#") && (isSpaced || WHOLE_COMMENT.test(rest))) return 0;
    // In `{"a": "b # c"}` the `#` is inside a string, although the value is not. In `red, #fff` and `#a #b` it starts an item.
    const outside = rest.replace(/(?<=[{[(,:=\s])"[^"]*"|(?<=,|(?:^| )#\w{1,40}) #\w/g, (text) =>
      text.replaceAll("#", "x"),
    );
    end = Math.min(end, outside.search(SPACED_COMMENT) >>> 0, outside.search(GLUED_COMMENT) >>> 0);
  }
  while (rest[end - 1] === " " || rest[end - 1] === "\t") end--;
  return end;
}

/** The entry from the start of its line. */
export function entryTextOf(bytes: Uint8Array, item: Item): EntryText & Span {
  const { keyStart, keyEnd, operator, valueStart, valueEnd, end } = item;
  const start = trimBlanks(bytes, 0, item.start);
  // All before the value is ASCII, so offsets there are indexes too.
  const line = decode(bytes, start, end);
  const rest = line.slice(valueStart - start);
  const length = !isQuote(bytes[valueStart])
    ? bareLength(rest, valueStart > operator + 1)
    : rest.length - (valueEnd < end ? decode(bytes, valueEnd, end).length : 0);
  const from = (length === 0 ? operator + 1 : valueStart) - start;
  return {
    start,
    end,
    lead: line.slice(0, keyStart - start),
    key: line.slice(keyStart - start, keyEnd - start),
    operator: line.slice(keyEnd - start, from),
    value: line.slice(from, from + length),
    trail: line.slice(from + length),
  };
}

/** Where each part of an entry lies in the file. */
export function spansOf(entry: EntryText & Span): Record<keyof EntryText, Span> {
  let at = entry.start;
  const next = (text: string): Span => ({ start: at, end: (at += Buffer.byteLength(text)) });
  const { lead, key, operator, value, trail } = entry;
  return { lead: next(lead), key: next(key), operator: next(operator), value: next(value), trail: next(trail) };
}

/** Where some characters of a text lie in the file, given that the text starts at the offset `start`. */
export const spanOfText = (text: string, start: number, from: number, to: number): Span =>
  spanAt(start + Buffer.byteLength(text.slice(0, from)), Buffer.byteLength(text.slice(from, to)));
