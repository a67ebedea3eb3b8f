import { CLOSE_BRACE, CLOSE_BRACKET, CR, HASH, LF, SEMICOLON } from "../../source/bytes.js";
import { type Span, spanAt } from "../../source/span.js";
import { endOfTextBefore } from "../../syntax/recovery.js";
import type { KevsScanner } from "./scanner.js";
import { countOwed } from "./strings.js";

export interface Block {
  /** The offset of the opening bracket, or of the place where it is missing. */
  opener: number;
  closer: number;
  indent: number;
  /** Whether its content stands out from the opener's line, so that a line which does not has left the block. */
  isIndented: boolean;
  isMultiline: boolean;
  /** The commas or spaces that stand for `;`. All those of one block are one mistake. */
  commas?: Span[];
}

export const isCloser = (byte: number | undefined): byte is number => byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
export const isLineEnd = (byte: number | undefined): boolean =>
  byte === undefined || byte === LF || byte === CR || byte === HASH;

/** In ASCII each opening bracket stands two places before its closer. */
export const PAIR_DISTANCE = 2;

/**
 * A lost bracket is found where it was lost by asking two things: whether the layout suggests it, and whether the
 * file as a whole is short of that bracket. A valid file never is, so it may be laid out in any way.
 */
export class Brackets {
  private readonly bytes: Uint8Array;
  private owedByCloser: Map<number, number> | undefined;

  constructor(private readonly scanner: KevsScanner) {
    this.bytes = scanner.bytes;
  }

  /** How many of this closer the file lacks; below 0, how many it has too many. `change` books a repair. */
  owed(closer: number, change = 0): number {
    this.owedByCloser ??= countOwed(this.bytes);
    const owed = this.owedByCloser.get(closer)!;
    this.owedByCloser.set(closer, owed + change);
    return owed;
  }

  /** Whether the byte at hand lies outside the block, which then has lost its closer. */
  hasLeft(block: Block, byte: number, indent: number): boolean {
    if (byte === SEMICOLON && indent === block.indent && isLineEnd(this.bytes[this.scanner.at + 1])) return true;
    const suggests = isCloser(byte)
      ? (indent !== -1 && indent < block.indent) || (byte !== block.closer && this.owed(byte) >= 0)
      : byte === SEMICOLON ||
        (indent !== -1 && indent <= block.indent && block.isIndented) ||
        (block.closer === CLOSE_BRACKET && this.scanner.keyStartsAt(this.scanner.at) && this.owed(CLOSE_BRACE) >= 0);
    return suggests && this.owed(block.closer) > 0;
  }

  loseCloser(block: Block): number {
    const { bytes, scanner } = this;
    const at =
      bytes[scanner.at] === SEMICOLON ? scanner.at : endOfTextBefore(bytes, Math.min(scanner.at, bytes.length));
    const closer = String.fromCharCode(block.closer);
    if (bytes[block.opener] === block.closer - PAIR_DISTANCE)
      scanner.report({ kind: "unclosed-block", ...spanAt(block.opener, 1), closer, at });
    this.owed(block.closer, -1);
    return -1;
  }

  closes(block: Block, byte: number, indent: number): boolean {
    if (byte === block.closer) {
      const looksInner = indent === -1 ? block.isMultiline : indent > block.indent;
      return !looksInner || this.owed(byte) >= 0;
    }
    if (this.owed(block.closer) <= 0 || this.owed(byte) >= 0) return false;
    this.owed(block.closer, -1);
    this.owed(byte, 1);
    this.scanner.report({
      kind: "unexpected-token",
      ...spanAt(this.scanner.at, 1),
      cause: "wrong-closer",
      other: spanAt(block.opener, 1),
      expected: String.fromCharCode(block.closer),
    });
    return true;
  }

  skipStrayCloser(byte: number): void {
    const { scanner } = this;
    scanner.report({ kind: "unexpected-token", ...spanAt(scanner.at, 1), cause: "stray-closer" });
    this.owed(byte, 1);
    while (isCloser(this.bytes[scanner.at]) || this.bytes[scanner.at] === SEMICOLON) scanner.at++;
  }
}
