import type { Position, Range } from "vscode-languageserver";
import { CR, LF } from "../source/bytes.js";
import type { Span } from "../source/span.js";
import { isContinuation } from "../source/utf8.js";

/** How many UTF-16 units the character that starts with this byte has. */
const unitsOf = (byte: number): number => (isContinuation(byte) ? 0 : byte >= 0xf0 ? 2 : 1);

/** Byte offsets as an editor counts: UTF-16 units, in lines that LF and CRLF end, and for most a lone CR too. */
export class Positions {
  private knownStarts: number[] | undefined;
  /** The last answer, from which the next one goes on, since most are asked for in order. */
  private offset = 0;
  private line = 0;
  private character = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly endsLinesAtCr: boolean,
  ) {}

  private get starts(): number[] {
    if (this.knownStarts) return this.knownStarts;
    const { bytes, endsLinesAtCr } = this;
    const starts = [0];
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte <= CR && (byte === LF || (byte === CR && endsLinesAtCr && bytes[at + 1] !== LF))) starts.push(at + 1);
    }
    return (this.knownStarts = starts);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    const { starts, line } = this;
    if (starts[line]! <= offset && offset < (starts[line + 2] ?? Infinity))
      return offset < (starts[line + 1] ?? Infinity) ? line : line + 1;
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The text of a line, without its line end. */
  spanOfLine(line: number): Span {
    const { bytes, starts } = this;
    const next = starts[line + 1];
    if (next === undefined) return { start: starts[line] ?? bytes.length, end: bytes.length };
    return { start: starts[line]!, end: next - (bytes[next - 1] === LF && bytes[next - 2] === CR ? 2 : 1) };
  }

  at(offset: number): Position {
    const { bytes } = this;
    // The protocol has no position between CR and LF.
    if (bytes[offset] === LF && bytes[offset - 1] === CR) offset--;
    const line = this.lineAt(offset);
    const goesOn = this.line === line && this.offset <= offset;
    let character = goesOn ? this.character : 0;
    for (let at = goesOn ? this.offset : this.starts[line]!; at < offset; at++) character += unitsOf(bytes[at]!);
    this.offset = offset;
    this.line = line;
    this.character = character;
    return { line, character };
  }

  range({ start, end }: Span): Range {
    return { start: this.at(start), end: this.at(end) };
  }

  /** A position past the end of its line, or of the text, means that end. */
  offsetOf({ line, character }: Position): number {
    const { bytes } = this;
    const { start, end } = this.spanOfLine(line);
    let at = start;
    for (let units = 0; at < end && (units < character || isContinuation(bytes[at])); at++)
      units += unitsOf(bytes[at]!);
    return at;
  }
}

const compare = (a: Position, b: Position): number => a.line - b.line || a.character - b.character;

export const touches = (a: Range, b: Range): boolean => compare(a.start, b.end) <= 0 && compare(b.start, a.end) <= 0;
