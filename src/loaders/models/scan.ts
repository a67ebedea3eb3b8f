/** A key with its value as parsed, before any expansion. */
export interface Entry {
  value: string;
  at: number;
}

export type Entries = Map<string, Entry>;

/** The end of what a sticky pattern matches at `at`, or `at` where it does not match. */
export function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf("\n", at);
  return end < 0 ? text.length : end;
}

/** Calls `take` for each line, without its line feed. */
export function eachLine(text: string, take: (line: string, at: number) => void): void {
  for (let at = 0, end; at < text.length; at = end + 1) take(text.slice(at, (end = lineEnd(text, at))), at);
}

/** `text` up to the first `mark`, or all of it. */
export function before(text: string, mark: string): string {
  const end = text.indexOf(mark);
  return end < 0 ? text : text.slice(0, end);
}

/** Each language has its own idea of white space, so `spaces` lists it. */
export function trimEnd(text: string, spaces: string): string {
  let end = text.length;
  while (end > 0 && spaces.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export function trim(text: string, spaces: string): string {
  let start = 0;
  while (start < text.length && spaces.includes(text.charAt(start))) start++;
  return trimEnd(text.slice(start), spaces);
}

export const ASCII_SPACES = " \t\n\v\f\r";

/** Unicode's White_Space. */
export const UNICODE_SPACES =
  " \t\n\v\f\r\x85\xA0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u2028\u2029\u202F\u205F\u3000";

/** What Python's `strip` takes off. */
export const PYTHON_SPACES = `${UNICODE_SPACES}\x1C\x1D\x1E\x1F`;

const CONTROLS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** What a character means after a backslash in C: a control character, or itself. */
export function unescaped(character: string): string {
  return CONTROLS[character] ?? character;
}

/** The next quote like that at `open` with no backslash right before it, or -1. */
export function unescapedQuote(text: string, open: number): number {
  let at = open;
  do at = text.indexOf(text.charAt(open), at + 1);
  while (at > 0 && text[at - 1] === "\\");
  return at;
}

/** The quote that closes that at `open`, where a backslash takes the next character with it, or -1. */
export function closingQuote(text: string, open: number): number {
  for (let at = open + 1; at < text.length; at++) {
    if (text[at] === text[open]) return at;
    if (text[at] === "\\") at++;
  }
  return -1;
}
