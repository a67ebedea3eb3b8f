import {
  BACKTICK,
  byteSet,
  COLON,
  CR,
  endOfLine,
  EQUALS,
  find,
  HASH,
  isBlank,
  LF,
  QUOTE,
  SEMICOLON,
  skipBlanks,
  startOfNextLine,
  startsWith,
  trimBlanks,
} from "../../source/bytes.js";
import { spanAt } from "../../source/span.js";
import { byteString, indexOfText } from "../../source/utf8.js";
import { checkCharacters, findBadCharacter, isNul } from "../../syntax/characters.js";
import type { Fault } from "../../syntax/fault.js";
import type { Sink } from "../../syntax/item.js";
import { IDENTIFIER_KEYS } from "../../syntax/keys.js";
import { findLostQuote, indentAt, lostCloser, resumeInLine } from "../../syntax/recovery.js";
import { findStringEnd } from "./strings.js";
import { findBareFault, findEscapeFault } from "./values.js";

const ENDS_BARE_VALUE = byteSet(";,]}#\r\n");
const STARTS_FOREIGN_LINE = byteSet("[<=>");

/** How reading a scalar ended. After "lost", the rest of its statement has been skipped too. */
export type Outcome = "sound" | "faulty" | "lost";

/** The level below KEVS's tables and lists: blanks, comments and scalars, and the reporting of faults. */
export class KevsScanner {
  at: number;
  endsInComment = false;
  readonly traits: number;
  /** The indentation of the last line that something began on. */
  lineIndent = 0;
  /** Set when nesting is too deep: nothing more is read or reported. */
  halted = false;
  private sawCarriageReturn = false;
  private mutedUntil = -1;
  private knownLineEnd = -1;
  private quotesPairUntil = -1;
  private nextBacktick = -1;
  private nextCommentEnd = -1;

  constructor(
    readonly bytes: Uint8Array,
    from: number,
    private readonly sink: Sink,
  ) {
    this.at = from;
    this.traits = checkCharacters(bytes, from, isNul, sink);
  }

  report(fault: Fault): void {
    if (this.halted || (fault.start <= this.mutedUntil && fault.kind !== "unclosed-block")) return;
    const end = Math.min(fault.end, fault.start + 200);
    if (this.traits === 0 || !findBadCharacter(this.bytes, fault.start, end, isNul)) this.sink.fault(fault);
  }

  /** The end of the current line. It is remembered, since one huge line may hold many faults. */
  lineEnd(): number {
    if (this.at > this.knownLineEnd) this.knownLineEnd = endOfLine(this.bytes, this.at);
    return this.knownLineEnd;
  }

  /** Skips blanks, line ends and comments. Returns the next byte. */
  skipTrivia(): number | undefined {
    const { bytes } = this;
    for (let lineStart = -1; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === HASH) {
        const end = find(bytes, LF, this.at, bytes.length);
        const textEnd = bytes[end - 1] === CR ? end - 1 : end;
        this.sink.token?.("comment", this.at, textEnd);
        this.sink.comment?.(this.at, textEnd, this.traits);
        this.endsInComment = end === bytes.length;
        if (this.endsInComment) this.report({ kind: "missing-final-eol", start: end, end });
        this.at = end - 1;
        lineStart = -1;
      } else if (byte === LF) {
        if (lineStart !== -1) this.sink.blank?.(lineStart, bytes[this.at - 1] === CR ? this.at - 1 : this.at);
        lineStart = this.at + 1;
      } else if (byte === CR) {
        if (!this.sawCarriageReturn)
          this.sink.fault({ kind: "invalid-character", ...spanAt(this.at, 1), cause: "crlf" });
        this.sawCarriageReturn = true;
      } else if (!isBlank(byte)) {
        const indent = indentAt(bytes, this.at);
        if (indent !== -1) this.lineIndent = indent;
        return byte;
      }
    }
    return undefined;
  }

  /** Whether `name =` or `name:` stands at this offset. */
  keyStartsAt(start: number): boolean {
    const { bytes } = this;
    let at = start;
    while (at < bytes.length && IDENTIFIER_KEYS[bytes[at]!] !== 0) at++;
    const next = skipBlanks(bytes, at, bytes.length);
    return at > start && (bytes[next] === EQUALS || (bytes[next] === COLON && isBlank(bytes[next + 1])));
  }

  /** If a quote is lost between `from` and the end of the line, reports it and skips the damage. */
  recoverFromLostQuote(from: number): boolean {
    const end = this.lineEnd();
    if (end <= this.quotesPairUntil) return false;
    this.quotesPairUntil = end;
    const fault = findLostQuote(this.bytes, from, end, "#");
    if (fault) this.skipDamage(fault, from);
    return fault !== undefined;
  }

  private skipDamage(fault: Fault, from: number): void {
    this.report(fault);
    this.mutedUntil = this.lineEnd();
    this.at = Math.max(resumeInLine(this.bytes, from, this.mutedUntil, true), from + 1);
  }

  readScalar(inList: boolean): Outcome {
    const byte = this.bytes[this.at];
    return byte === QUOTE || byte === BACKTICK ? this.readString() : this.readBare(inList);
  }

  private readString(): Outcome {
    const { bytes, at: open } = this;
    const close = findStringEnd(bytes, open);
    if (close === -1) {
      if (bytes[open] === QUOTE) this.skipDamage(lostCloser(bytes, open, this.lineEnd()), open);
      else this.skipRawString(open);
      return "lost";
    }
    if (bytes[open] === QUOTE && bytes[close + 1] !== SEMICOLON && close < this.lineEnd()) {
      if (this.recoverFromLostQuote(open)) return "lost";
      if (this.skipInnerQuotes(open, close)) return "faulty";
    }
    this.at = close + 1;
    const fault = bytes[open] === QUOTE ? findEscapeFault(bytes, open + 1, close) : undefined;
    if (fault) this.report(fault);
    return fault ? "faulty" : "sound";
  }

  /** `"say "hi"";` is one string whose inner quotes lack their backslashes. */
  private skipInnerQuotes(open: number, close: number): boolean {
    const rest = /^\w[^;]*"(?=;)/.exec(byteString(this.bytes, close + 1, Math.min(this.lineEnd(), close + 300)))?.[0];
    if (rest === undefined || this.keyStartsAt(close + 1)) return false;
    this.at = close + 1 + rest.length;
    this.report({
      kind: "unexpected-token",
      start: close + 1,
      end: this.at,
      cause: "after-string",
      other: spanAt(open, 1),
    });
    return true;
  }

  /** A raw string without its closer most likely ends at the first line that ends in `;`. */
  private skipRawString(open: number): void {
    const { bytes } = this;
    let end = this.lineEnd();
    while (end < bytes.length && bytes[trimBlanks(bytes, open, end) - 1] !== SEMICOLON) {
      const next = skipBlanks(bytes, startOfNextLine(bytes, end), bytes.length);
      if (this.keyStartsAt(next) || bytes[next] === BACKTICK) break;
      end = endOfLine(bytes, next);
    }
    const last = trimBlanks(bytes, open, end);
    const at = bytes[last - 1] === SEMICOLON ? last - 1 : last;
    const fault: Fault = { kind: "unterminated-string", ...spanAt(open, 1), cause: "no-closer", at, closer: "`" };
    if (end === this.lineEnd()) return this.skipDamage(fault, open);
    this.report(fault);
    this.at = end;
  }

  /** Text that ends in a backtick and `;`, with no statement before that, is a raw string without its opener. */
  recoverFromLostBacktick(start: number): boolean {
    const { bytes } = this;
    if (this.nextBacktick < start) this.nextBacktick = find(bytes, BACKTICK, start, bytes.length);
    const close = this.nextBacktick;
    if (bytes[close + 1] !== SEMICOLON || close - start > 10_000) return false;
    if (/;\r?\n|\n\s*\w+ *=/.test(byteString(bytes, start, close))) return false;
    this.report({ kind: "unterminated-string", ...spanAt(close, 1), cause: "no-opener", at: start, closer: "`" });
    this.at = close + 2;
    return true;
  }

  private readBare(inList: boolean): Outcome {
    const { bytes, at: start } = this;
    let wordEnd = start;
    while (wordEnd < bytes.length && !ENDS_BARE_VALUE[bytes[wordEnd]!] && !isBlank(bytes[wordEnd])) wordEnd++;
    const next = skipBlanks(bytes, wordEnd, bytes.length);
    const isWhole = next === bytes.length || ENDS_BARE_VALUE[bytes[next]!] === 1 || startsWith(bytes, next, "//");
    const inWord = findBareFault(bytes, start, wordEnd);
    if (!inWord && (isWhole || inList || this.keyStartsAt(next))) {
      this.at = wordEnd;
      return "sound";
    }
    if (this.recoverFromLostQuote(start) || this.recoverFromLostBacktick(start)) return "lost";
    let end = Math.max(wordEnd, start + 1);
    while (end < bytes.length && !ENDS_BARE_VALUE[bytes[end]!]) end++;
    this.at = trimBlanks(bytes, start, end);
    this.report(this.at === wordEnd && inWord ? inWord : findBareFault(bytes, start, this.at)!);
    return "faulty";
  }

  /** Reports and skips a comment in another language's syntax, or an INI section. */
  skipForeignLine(isTopLevel: boolean): boolean {
    const { bytes, at: start } = this;
    const isBlock = startsWith(bytes, start, "/*");
    const isComment = isBlock || startsWith(bytes, start, "//");
    if (!isComment && !(isTopLevel && this.isHeaderOrConflictMarker())) return false;
    const end = this.lineEnd();
    this.report(
      isComment
        ? { kind: "unexpected-token", start, end, cause: "foreign-comment" }
        : { kind: "missing-operator", start, end },
    );
    if (isBlock && this.nextCommentEnd < start) this.nextCommentEnd = indexOfText(bytes, "*/", start + 2) >>> 0;
    this.at = isBlock && this.nextCommentEnd < bytes.length ? this.nextCommentEnd + 2 : end;
    return true;
  }

  private isHeaderOrConflictMarker(): boolean {
    const { bytes, at } = this;
    // Every top-level entry comes this way, and its first byte spares it a string.
    if (STARTS_FOREIGN_LINE[bytes[at]!] !== 1) return false;
    return /^(?:\[[\w. -]+\]\s*$|[<=>]{7})/.test(byteString(bytes, at, Math.min(this.lineEnd(), at + 200)));
  }
}
