import { lineEnd, skip, UNICODE_SPACES } from "./scan.js";

// Compose's parser is a fork of godotenv. This is what they still share.

export const BLANKS = "\t\v\f\r \x85\xA0";
export const BLANK = /[\t\v\f\r \x85\xA0]*/y;
const SPACE = new RegExp(`[${UNICODE_SPACES}]*`, "y");

/** `read` takes the start of a statement and gives its end. The next may start on the same line, after a quote. */
export function eachStatement(text: string, read: (at: number) => number): void {
  let at = skip(SPACE, text, 0);
  while (at < text.length) at = skip(SPACE, text, text[at] === "#" ? lineEnd(text, at) : read(at));
}

/** Why a statement has no key. One that does not start its line follows a closing quote. */
export function whyNoKey(text: string, start: number, stop: number): string {
  if (/["']/.test(text.slice(text.lastIndexOf("\n", start) + 1, start))) return "text follows a closing quote";
  if (stop === 0 && text.startsWith("\uFEFF")) return "the file starts with a byte order mark";
  return text[stop] === "\n" ? "a line has no equals sign" : "a key holds a character that is not allowed";
}
