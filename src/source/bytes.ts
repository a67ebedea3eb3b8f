export const NUL = 0x00;
export const TAB = 0x09;
export const LF = 0x0a;
export const VT = 0x0b;
export const FF = 0x0c;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const DOLLAR = 0x24;
export const APOSTROPHE = 0x27;
export const OPEN_PAREN = 0x28;
export const CLOSE_PAREN = 0x29;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const EQUALS = 0x3d;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const UNDERSCORE = 0x5f;
export const BACKTICK = 0x60;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const DELETE = 0x7f;

export const isBlank = (byte: number | undefined): boolean => byte === SPACE || byte === TAB;
export const isQuote = (byte: number | undefined): boolean =>
  byte === QUOTE || byte === APOSTROPHE || byte === BACKTICK;
export const isDigit = (byte: number | undefined): boolean => byte !== undefined && byte >= ZERO && byte <= ZERO + 9;

export function skipBlanks(bytes: Uint8Array, from: number, end: number): number {
  while (from < end && isBlank(bytes[from])) from++;
  return from;
}

export function trimBlanks(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && isBlank(bytes[end - 1])) end--;
  return end;
}

/** The offset of `byte` in the range, or the range's end. Unlike `indexOf`, it never reads past the range. */
export function find(bytes: Uint8Array, byte: number, from: number, end: number): number {
  while (from < end && bytes[from] !== byte) from++;
  return from;
}

/** Where the text of the line at `from` ends: before its LF or CRLF, or at the end of the file. */
export function endOfLine(bytes: Uint8Array, from: number): number {
  const end = find(bytes, LF, from, bytes.length);
  return end > from && end < bytes.length && bytes[end - 1] === CR ? end - 1 : end;
}

export function startOfNextLine(bytes: Uint8Array, from: number): number {
  return Math.min(find(bytes, LF, from, bytes.length) + 1, bytes.length);
}

export function startsWith(bytes: Uint8Array, at: number, ascii: string): boolean {
  if (at < 0 || at + ascii.length > bytes.length) return false;
  for (let i = 0; i < ascii.length; i++) if (bytes[at + i] !== ascii.charCodeAt(i)) return false;
  return true;
}

export function spells(bytes: Uint8Array, start: number, end: number, ascii: string): boolean {
  return end - start === ascii.length && startsWith(bytes, start, ascii);
}

export function bomLength(bytes: Uint8Array, at = 0): number {
  return startsWith(bytes, at, "\xef\xbb\xbf") ? 3 : 0;
}

/** The line end that the file uses first. */
export function lineEndOf(bytes: Uint8Array): string {
  const first = bytes.indexOf(LF);
  return first > 0 && bytes[first - 1] === CR ? "\r\n" : "\n";
}

/** A look-up table that holds 1 for each of these ASCII characters. */
export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (let i = 0; i < characters.length; i++) set[characters.charCodeAt(i)] = 1;
  return set;
}

/** Just past the last LF before `at`, or 0. */
export const startOfLine = (bytes: Uint8Array, at: number): number => (at > 0 ? bytes.lastIndexOf(LF, at - 1) + 1 : 0);
