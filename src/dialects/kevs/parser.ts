import {
  BACKTICK,
  byteSet,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  EQUALS,
  find,
  isBlank,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SEMICOLON,
  skipBlanks,
  SLASH,
  trimBlanks,
} from "../../source/bytes.js";
import { spanAt } from "../../source/span.js";
import { MAX_DEPTH } from "../../syntax/fault.js";
import { createItem, type Sink } from "../../syntax/item.js";
import { hashOf, KeyTable, scoped } from "../../syntax/key-table.js";
import { findBadKeyCharacter, IDENTIFIER_KEYS } from "../../syntax/keys.js";
import { indentAt } from "../../syntax/recovery.js";
import { findRepeat } from "../../syntax/repeats.js";
import { type Block, Brackets, isCloser, isLineEnd, PAIR_DISTANCE } from "./brackets.js";
import { KevsScanner } from "./scanner.js";

const ENDS_KEY = byteSet('=:;,"`[]{}#\r\n');

const LAST_DIGIT = 0x39;
const MOST_COMMAS = 10_000;

/** The grammar of tables, lists and entries. */
export class KevsParser {
  private readonly scanner: KevsScanner;
  private readonly item = createItem();
  private readonly keys: KeyTable;
  private readonly blocks: Block[] = [];
  private readonly brackets: Brackets;
  /** Above 0 inside a value whose key is faulty: it is checked, but gives no data. */
  private silent = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly from: number,
    private readonly sink: Sink,
  ) {
    this.scanner = new KevsScanner(bytes, from, sink);
    this.brackets = new Brackets(this.scanner);
    this.keys = new KeyTable(bytes);
  }

  parse(): void {
    const { bytes, scanner } = this;
    this.readContent(undefined);
    // The C parser takes blanks after the last line end, or after the last `;`, for a key.
    const lastLine = Math.max(bytes.lastIndexOf(LF) + 1, this.from);
    if (lastLine < bytes.length && isBlank(bytes.at(-1)) && !scanner.endsInComment) {
      scanner.report({ kind: "missing-final-eol", ...spanAt(bytes.length) });
    }
  }

  /** Reads the entries of a block or of the file. Returns the offset of the block's closer, or -1 if it is lost. */
  private readContent(block: Block | undefined): number {
    const { bytes, scanner } = this;
    for (;;) {
      const byte = scanner.skipTrivia();
      if (scanner.halted) return -1;
      const indent = block && byte !== undefined ? indentAt(bytes, scanner.at) : -1;
      if (block && (byte === undefined || this.brackets.hasLeft(block, byte, indent)))
        return this.brackets.loseCloser(block);
      if (byte === undefined) return -1;
      if (isCloser(byte)) {
        if (block && this.brackets.closes(block, byte, indent)) {
          this.sink.token?.("close", scanner.at, scanner.at + 1);
          return scanner.at++;
        }
        this.brackets.skipStrayCloser(byte);
      } else if (byte === SEMICOLON || byte === COMMA) {
        this.skipStraySeparator(indentAt(bytes, scanner.at) !== -1);
      } else if (!scanner.skipForeignLine(!block)) {
        if (block) {
          block.isIndented ||= indent === -1 || indent > block.indent;
          block.isMultiline ||= indent !== -1;
        }
        if (block?.closer === CLOSE_BRACKET) this.readElement();
        else this.readEntry(block);
      }
    }
  }

  private skipStraySeparator(startsLine: boolean): void {
    const { bytes, scanner } = this;
    const start = scanner.at;
    while (bytes[scanner.at] === SEMICOLON || bytes[scanner.at] === COMMA) scanner.at++;
    const next = skipBlanks(bytes, scanner.at, bytes.length);
    const isComment = startsLine && bytes[start] === SEMICOLON && !isLineEnd(bytes[next]) && !isCloser(bytes[next]);
    if (isComment) scanner.at = scanner.lineEnd();
    scanner.report({
      kind: "unexpected-token",
      start,
      end: scanner.at,
      cause: isComment ? "foreign-comment" : "stray",
    });
  }

  private startItem(keyStart: number, keyEnd: number, operator: number): void {
    const { item } = this;
    item.start = keyStart === -1 ? this.scanner.at : keyStart;
    item.keyStart = keyStart;
    item.keyEnd = keyEnd;
    item.operator = operator;
    item.traits = this.scanner.traits;
  }

  private readElement(): void {
    const { bytes, scanner } = this;
    const start = scanner.at;
    this.startItem(-1, -1, -1);
    if (!scanner.keyStartsAt(start)) return this.readValue(true);
    if (this.brackets.owed(CLOSE_BRACE) < 0) {
      // A table whose `{` stood on a line of its own is missed on that line, which is now blank.
      const above = trimBlanks(bytes, 0, start) - 1;
      const isBlankAbove = bytes[above] === LF && indentAt(bytes, above) !== -1;
      return this.readWithoutOpener(CLOSE_BRACE, isBlankAbove ? above : start);
    }
    scanner.report({ kind: "unexpected-token", ...spanAt(start, 1), cause: "no-opener", expected: "{" });
    this.silent++;
    this.readEntry(this.blocks.at(-1));
    this.silent--;
  }

  private readEntry(block: Block | undefined): void {
    const { bytes, scanner, keys } = this;
    const start = scanner.at;
    let stop = start;
    while (stop < bytes.length && !ENDS_KEY[bytes[stop]!]) stop++;
    const hasOperator = bytes[stop] === EQUALS;
    const end = trimBlanks(bytes, start, stop);
    const key = { start, end };
    const bad = hasOperator && end > start ? findBadKeyCharacter(bytes, key, IDENTIFIER_KEYS) : undefined;
    let isSound = false;
    if (!hasOperator) {
      if (!this.recoverFromMissingOperator(start, stop)) return;
    } else if (end === start) {
      scanner.report({ kind: "empty-key", ...spanAt(start, 1) });
    } else if (bad) {
      scanner.report({ kind: "invalid-key", ...bad, key });
    } else {
      this.item.keyHash = hashOf(bytes, start, end);
      const repeat = this.sink.ignoresRepeats
        ? undefined
        : findRepeat(keys, scoped(this.item.keyHash, block ? block.opener + 1 : 0), start, end);
      if (repeat) scanner.report(repeat);
      isSound = !repeat;
    }
    if (hasOperator) {
      this.sink.token?.("key", start, end);
      this.sink.token?.("operator", stop, stop + 1);
      scanner.at = stop + 1;
    }
    this.startItem(start, end, stop);
    if (!isSound) this.silent++;
    this.readValue(false);
    if (!isSound) this.silent--;
  }

  /** Reports a statement with no `=` after its key. Returns whether a value is left to read. */
  private recoverFromMissingOperator(start: number, stop: number): boolean {
    const { bytes, scanner } = this;
    const first = bytes[start];
    if (first === OPEN_BRACE || first === OPEN_BRACKET) {
      this.silent++;
      this.readValue(false);
      this.silent--;
      scanner.report({ kind: "unexpected-token", ...spanAt(start, 1), cause: "no-name" });
      return false;
    }
    let keyEnd = start;
    if (first === QUOTE) keyEnd = Math.min(find(bytes, QUOTE, start + 1, scanner.lineEnd()) + 1, scanner.lineEnd());
    else while (keyEnd < stop && !isBlank(bytes[keyEnd])) keyEnd++;
    let next = skipBlanks(bytes, keyEnd, bytes.length);
    if (first === QUOTE && bytes[next] === EQUALS) {
      scanner.report({ kind: "invalid-key", ...spanAt(start, 1), key: { start, end: keyEnd } });
      scanner.at = next + 1;
      return true;
    }
    if (bytes[next] === COLON) next = skipBlanks(bytes, next + (bytes[next + 1] === EQUALS ? 2 : 1), bytes.length);
    const hasValue =
      first !== BACKTICK && !isLineEnd(bytes[next]) && bytes[next] !== SEMICOLON && !isCloser(bytes[next]);
    const end = trimBlanks(bytes, start, find(bytes, SEMICOLON, start, Math.min(scanner.lineEnd(), start + 1000)));
    scanner.report({ kind: "missing-operator", start, end, ...(hasValue && { gap: { start: keyEnd, end: next } }) });
    // Only a value that cannot be prose is read on: a line of words is one mistake.
    if (hasValue && /["`[{]/.test(String.fromCharCode(bytes[next]!))) {
      scanner.at = next;
      return true;
    }
    scanner.at = Math.max(bytes[end] === SEMICOLON ? end + 1 : end, start + 1);
    return false;
  }

  private readValue(inList: boolean): void {
    const { bytes, scanner, item } = this;
    const afterOperator = scanner.at;
    scanner.at = skipBlanks(bytes, scanner.at, bytes.length);
    if (isLineEnd(bytes[scanner.at]) && !this.recoverFromLineBreak(afterOperator)) return;
    const start = scanner.at;
    const byte = bytes[start];
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      scanner.at++;
      this.sink.token?.("open", start, scanner.at);
      this.readBlock(start, byte + PAIR_DISTANCE);
      if (!inList && bytes[scanner.at - 1] === SEMICOLON && this.valueFollows())
        this.readWithoutOpener(CLOSE_BRACKET, start, true);
      return;
    }
    if (isCloser(byte) && this.brackets.owed(byte) < 0) return this.readWithoutOpener(byte, start);
    if (byte === SEMICOLON || isCloser(byte)) {
      scanner.report({ kind: "invalid-value", ...spanAt(afterOperator), cause: "missing" });
      if (byte === SEMICOLON) scanner.at++;
      return;
    }
    if (!inList && scanner.keyStartsAt(start) && this.brackets.owed(CLOSE_BRACE) < 0)
      return this.readWithoutOpener(CLOSE_BRACE, start);

    const outcome = scanner.readScalar(inList);
    const isString = byte === QUOTE || byte === BACKTICK;
    if (isString || outcome === "sound")
      this.sink.token?.(isString ? "string" : byte! > LAST_DIGIT ? "keyword" : "number", start, scanner.at);
    if (outcome === "lost") {
      if (bytes[scanner.at] !== OPEN_BRACE && bytes[scanner.at] !== OPEN_BRACKET) return;
      this.silent++;
      this.readValue(inList);
      this.silent--;
      return;
    }
    item.kind = "scalar";
    item.valueStart = start;
    item.valueEnd = scanner.at;
    // The C parser trims an integer or a boolean, and nothing else.
    const isEnded = this.readTerminator(!isString, outcome === "faulty");
    item.end = scanner.at;
    if (outcome === "sound" && this.silent === 0) this.sink.pair(item);
    if (isEnded && !inList && this.valueFollows()) this.readWithoutOpener(CLOSE_BRACKET, start, true);
  }

  /** Whether more elements follow on the line, as they do in `x = 1; 2; ];`. */
  private valueFollows(): boolean {
    const { bytes, scanner } = this;
    const next = skipBlanks(bytes, scanner.at, bytes.length);
    if (scanner.halted || isLineEnd(bytes[next]) || bytes[next] === CLOSE_BRACE || scanner.keyStartsAt(next))
      return false;
    return this.brackets.owed(CLOSE_BRACKET) < 0;
  }

  /** Nothing follows `=` on its line. Returns whether the value stands on a later one. */
  private recoverFromLineBreak(afterOperator: number): boolean {
    const { bytes, scanner } = this;
    const { lineIndent } = scanner;
    if (scanner.recoverFromLostBacktick(afterOperator)) return false;
    const byte = scanner.skipTrivia();
    const isKey = scanner.keyStartsAt(scanner.at);
    const closer = isCloser(byte) ? byte : isKey ? CLOSE_BRACE : CLOSE_BRACKET;
    if ((isKey && scanner.lineIndent > lineIndent) || (byte !== undefined && this.brackets.owed(closer) < 0)) {
      scanner.lineIndent = lineIndent;
      this.readWithoutOpener(closer, afterOperator);
      return false;
    }
    if (byte === undefined || isKey || isCloser(byte) || bytes[scanner.at] === SLASH) {
      scanner.report({ kind: "invalid-value", ...spanAt(afterOperator), cause: "missing" });
      return false;
    }
    scanner.report({
      kind: "unexpected-token",
      ...spanAt(afterOperator),
      cause: "line-break",
      other: spanAt(scanner.at, 1),
    });
    return true;
  }

  private readWithoutOpener(closer: number, at: number, isSilent = false): void {
    this.scanner.report({
      kind: "unexpected-token",
      ...spanAt(at),
      cause: "no-opener",
      expected: String.fromCharCode(closer - PAIR_DISTANCE),
    });
    this.brackets.owed(closer, 1);
    if (isSilent) this.silent++;
    this.readBlock(at, closer);
    if (isSilent) this.silent--;
  }

  private readBlock(opener: number, closer: number): void {
    const { bytes, scanner, item, blocks, sink } = this;
    if (blocks.length === MAX_DEPTH) {
      scanner.report({ kind: "too-deep", ...spanAt(opener, 1) });
      scanner.halted = true;
      return;
    }
    item.kind = closer === CLOSE_BRACE ? "table" : "list";
    item.valueStart = opener;
    item.valueEnd = item.end = scanner.at;
    if (this.silent === 0) sink.open?.(item);
    // Without its opener, a table in a list is known by its first key, which stands one level further in.
    const startsAtKey = bytes[opener] !== closer - PAIR_DISTANCE && blocks.at(-1)?.closer === CLOSE_BRACKET;
    const indent = startsAtKey ? -1 : scanner.lineIndent;
    const block: Block = { opener, closer, indent, isIndented: false, isMultiline: false };
    blocks.push(block);
    const closed = this.readContent(block);
    blocks.pop();
    const [comma, ...more] = block.commas ?? [];
    if (comma)
      scanner.report({
        kind: "missing-terminator",
        ...comma,
        cause: comma.start < comma.end ? "commas" : "absent",
        more,
      });
    if (closed !== -1) this.readTerminator(false, false);
    else if (bytes[scanner.at] === SEMICOLON) scanner.at++;
    if (this.silent === 0) sink.close?.(opener, closed, Math.min(scanner.at, bytes.length));
  }

  /** Reads the `;` after a value, and returns whether it was there. */
  private readTerminator(allowsBlanks: boolean, isQuiet: boolean): boolean {
    const { bytes, scanner } = this;
    const end = scanner.at;
    const next = skipBlanks(bytes, end, bytes.length);
    const block = this.blocks.at(-1);
    if (bytes[next] === SEMICOLON) {
      if (next > end && !allowsBlanks)
        scanner.report({ kind: "missing-terminator", start: end, end: next, cause: "space" });
      this.sink.token?.("terminator", next, next + 1);
      scanner.at = next + 1;
      return true;
    }
    const isComma = bytes[next] === COMMA;
    const isSpaced = block?.closer === CLOSE_BRACKET && next > end && !isLineEnd(bytes[next]) && !isCloser(bytes[next]);
    const span = { start: end, end: isComma ? next + 1 : end };
    if (isComma) scanner.at = next + 1;
    if (block && (isComma || block.commas || (isSpaced && !isQuiet))) {
      // The rest of a very long list is left to the next pass of a fix.
      if ((block.commas ??= []).length < MOST_COMMAS) block.commas.push(span);
    } else if (isComma || !isQuiet) {
      scanner.report({ kind: "missing-terminator", ...span, cause: isComma ? "commas" : "absent" });
    }
    return false;
  }
}
