import type { Position, Range } from "vscode-languageserver";
import { CR, LF } from "../source/bytes.js";
import { firstEndingAfter, type Span } from "../source/span.js";
import { isContinuation } from "../source/utf8.js";

/** Byte offsets as the protocol counts: UTF-16 units, in lines that LF, CRLF and a lone CR end. */
export class Positions {
  private lines: Span[] | undefined;
  /** The last answer, from which the next one on a long line goes on. */
  private last = { offset: 0, line: 0, character: 0 };

  constructor(private readonly bytes: Uint8Array) {}

  private findLines(): Span[] {
    const { bytes } = this;
    const lines: Span[] = [];
    let start = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] !== LF && (bytes[at] !== CR || bytes[at + 1] === LF)) continue;
      lines.push({ start, end: at + 1 });
      start = at + 1;
    }
    lines.push({ start, end: Infinity });
    return lines;
  }

  at(offset: number): Position {
    const { bytes, last } = this;
    // The protocol has no position between CR and LF.
    if (bytes[offset] === LF && bytes[offset - 1] === CR) offset--;
    const line = firstEndingAfter((this.lines ??= this.findLines()), offset);
    const goesOn = last.line === line && last.offset <= offset;
    let character = goesOn ? last.character : 0;
    for (let at = goesOn ? last.offset : this.lines[line]!.start; at < offset; at++) {
      if (!isContinuation(bytes[at])) character += bytes[at]! >= 0xf0 ? 2 : 1;
    }
    this.last = { offset, line, character };
    return { line, character };
  }

  range({ start, end }: Span): Range {
    return { start: this.at(start), end: this.at(end) };
  }
}

const compare = (a: Position, b: Position): number => a.line - b.line || a.character - b.character;

export const touches = (a: Range, b: Range): boolean => compare(a.start, b.end) <= 0 && compare(b.start, a.end) <= 0;
