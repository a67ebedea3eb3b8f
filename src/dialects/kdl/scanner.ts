import { BACKSLASH, EQUALS, LF, skipBlanks, SLASH, SPACE, STAR, startsWith, TAB } from "../../source/bytes.js";
import { kdlLineEndAt } from "../../source/source.js";
import { spanAt } from "../../source/span.js";
import { checkCharacters, findBadCharacter, type Forbidden } from "../../syntax/characters.js";
import type { Fault } from "../../syntax/fault.js";
import type { Sink } from "../../syntax/item.js";
import { endOfKdlLine, isForbiddenInV2, spaceAt } from "./characters.js";

const DEAF: Sink = { pair() {}, fault() {} };

/** The position in a KDL file, the white space and comments between its tokens, and the reporting of faults. */
export class KdlScanner {
  at: number;
  readonly traits: number;
  /** Faults that start at or before this offset follow from one already reported. */
  mutedUntil = -1;
  /** Set when nothing more can be read: blocks that are still open are then not reported. */
  halted = false;
  /** Where the last line continuation ended. */
  continuedAt = -1;
  private readonly forbidden: Forbidden;
  private knownFrom = 0;
  private knownLineEnd = -1;

  constructor(
    readonly bytes: Uint8Array,
    from: number,
    readonly v2: boolean,
    private sink: Sink,
  ) {
    this.at = from;
    this.forbidden = v2 ? isForbiddenInV2 : () => false;
    this.traits = checkCharacters(bytes, from, this.forbidden, sink);
  }

  report(fault: Fault): void {
    if (this.halted || fault.start <= this.mutedUntil) return;
    const end = Math.min(fault.end, fault.start + 200);
    if (this.traits === 0 || !findBadCharacter(this.bytes, fault.start, end, this.forbidden)) this.sink.fault(fault);
  }

  halt(fault: Fault): void {
    this.sink.fault(fault);
    this.halted = true;
    this.at = this.bytes.length;
  }

  /** The end of the line that holds `from`. It is remembered, since one huge line may hold many faults. */
  lineEnd(from = this.at): number {
    if (from < this.knownFrom || from > this.knownLineEnd) {
      this.knownFrom = from;
      this.knownLineEnd = endOfKdlLine(this.bytes, from, this.bytes.length, this.v2);
    }
    return this.knownLineEnd;
  }

  /** Whether a node may end here without a `;`. */
  atLineEnd(): boolean {
    const { bytes, at } = this;
    return (
      at >= bytes.length || kdlLineEndAt(bytes, at, this.v2) > 0 || (bytes[at] === SLASH && bytes[at + 1] === SLASH)
    );
  }

  /** Skips what may stand between the parts of one node. Returns whether there was any. */
  skipNodeSpace(continuations = true): boolean {
    const { bytes } = this;
    const start = this.at;
    while (this.at < bytes.length) {
      const byte = bytes[this.at]!;
      if (byte === SPACE || byte === TAB) this.at++;
      else if (byte === SLASH && bytes[this.at + 1] === STAR) this.skipBlockComment();
      else if (byte === BACKSLASH && continuations && this.skipContinuation()) continue;
      else if (byte >= 0x80 && spaceAt(bytes, this.at, this.v2) > 0) this.at += spaceAt(bytes, this.at, this.v2);
      else break;
    }
    return this.at > start;
  }

  /** Skips what may stand between nodes. */
  skipLineSpace(): void {
    const { bytes } = this;
    for (let lineStart = -1; ; lineStart = this.at) {
      this.skipNodeSpace(this.v2);
      const hasComment = this.at < bytes.length && bytes[this.at] === SLASH && this.skipLineComment();
      const length = this.at < bytes.length && bytes[this.at] === LF ? 1 : kdlLineEndAt(bytes, this.at, this.v2);
      if (length === 0) return;
      if (lineStart !== -1 && !hasComment && this.sink.blank && skipBlanks(bytes, lineStart, this.at) === this.at) {
        this.sink.blank(lineStart, this.at);
      }
      this.at += length;
    }
  }

  /** Whether `=` is next. A token's kind must be known before the comments after it are given. */
  operatorFollows(): boolean {
    const { bytes, at, sink, halted, continuedAt } = this;
    this.sink = DEAF;
    this.skipNodeSpace();
    const follows = bytes[this.at] === EQUALS;
    [this.at, this.sink, this.halted, this.continuedAt] = [at, sink, halted, continuedAt];
    return follows;
  }

  private giveComment(start: number): void {
    this.sink.token?.("comment", start, this.at);
    this.sink.comment?.(start, this.at, this.traits);
  }

  private skipLineComment(): boolean {
    if (!startsWith(this.bytes, this.at, "//")) return false;
    const start = this.at;
    this.at = this.lineEnd();
    this.giveComment(start);
    return true;
  }

  private skipBlockComment(): void {
    const { bytes, at: start } = this;
    let depth = 0;
    for (let at = start; at + 1 < bytes.length; at++) {
      const change =
        bytes[at] === SLASH && bytes[at + 1] === STAR ? 1 : bytes[at] === STAR && bytes[at + 1] === SLASH ? -1 : 0;
      if (change === 0) continue;
      at++;
      depth += change;
      if (depth > 0) continue;
      this.at = at + 1;
      this.giveComment(start);
      return;
    }
    this.halt({ kind: "unclosed-block", ...spanAt(start, 2), closer: "*/" });
  }

  private skipContinuation(): boolean {
    const { bytes, at: start } = this;
    this.at++;
    // A backslash that text follows at once is part of a word.
    if (
      this.sink.token &&
      (this.atLineEnd() || spaceAt(bytes, this.at, this.v2) > 0 || startsWith(bytes, this.at, "/*"))
    )
      this.sink.token("continuation", start, this.at);
    this.skipNodeSpace(false);
    const hasComment = this.skipLineComment();
    const length = kdlLineEndAt(bytes, this.at, this.v2);
    if (length > 0 || this.halted || (this.at >= bytes.length && (this.v2 || hasComment))) {
      this.at += length;
      this.continuedAt = this.at;
      return true;
    }
    if (this.at === start + 1) {
      // It is part of a word, such as a Windows path.
      this.at = start;
      return false;
    }
    this.report({ kind: "unexpected-token", ...spanAt(start, 1), cause: "continuation" });
    return true;
  }
}
