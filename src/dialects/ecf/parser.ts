import {
  COLON,
  CR,
  endOfLine,
  find,
  HASH,
  isBlank,
  isDigit,
  MINUS,
  QUOTE,
  spells,
  startOfNextLine,
} from "../../source/bytes.js";
import { isOddSpace } from "../../source/characters.js";
import { type Span, spanAt } from "../../source/span.js";
import { byteString, characterStart, codePointAt, sequenceLength } from "../../source/utf8.js";
import type { Fault } from "../../syntax/fault.js";
import { createItem, MULTILINE, type Sink, UNUSUAL } from "../../syntax/item.js";
import { hashOf, KeyTable } from "../../syntax/key-table.js";
import { findCharacterFault, LineReader, pastLineEnd } from "../../syntax/line.js";
import { findRepeat } from "../../syntax/repeats.js";

const BARE_VALUE = /^(?:empty|true|false|-?\d+(?:\.\d*)?(?:e[+-]?\d+)?)$/i;
const FORMAT_LINE = /^format \d+$/;
const FORMAT_ATTEMPT = /^(?:format|version)(?:[ \t]*[:=]?[ \t]*"?v?[-+\d.]*"?|[ \t]+[^\s:]+|[ \t]+\d+[ \t]*[#;/].*)$/i;

const isSpaceAt = (bytes: Uint8Array, at: number): boolean =>
  isBlank(bytes[at]) || (bytes[at]! > 0x7f && isOddSpace(codePointAt(bytes, at)));

function skipSpace(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && isSpaceAt(bytes, at)) at += sequenceLength(bytes, at);
  return at;
}

function trimSpace(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && (bytes[end - 1] === CR || isSpaceAt(bytes, characterStart(bytes, end - 1)))) {
    end = characterStart(bytes, end - 1);
  }
  return end;
}

/** The trimmed text of the line that starts at `at`. */
function lineAt(bytes: Uint8Array, at: number): Span {
  const end = endOfLine(bytes, at);
  const start = skipSpace(bytes, at, end);
  return { start, end: trimSpace(bytes, start, end) };
}

/** The first line from `at` on whose trimmed text passes the test. */
function findLine(bytes: Uint8Array, at: number, test: (line: Span) => boolean): Span | undefined {
  for (; at < bytes.length; at = startOfNextLine(bytes, at)) {
    const line = lineAt(bytes, at);
    if (test(line)) return line;
  }
  return undefined;
}

const shortText = (bytes: Uint8Array, { start, end }: Span): string =>
  end - start < 300 ? byteString(bytes, start, end) : "";

function findValueFault(bytes: Uint8Array, start: number, end: number): Fault | undefined {
  if (start === end) return { kind: "invalid-value", start, end, cause: "missing" };
  if (bytes[start] === QUOTE && bytes[end - 1] === QUOTE) return undefined;
  const text = byteString(bytes, start, end);
  if (BARE_VALUE.test(text)) return undefined;
  if (bytes[start] === QUOTE) {
    const close = text.lastIndexOf('"');
    if (close === 0)
      return { kind: "unterminated-string", ...spanAt(start, 1), cause: "no-closer", at: end, closer: '"' };
    const rest = skipSpace(bytes, start + close + 1, end);
    const cause = bytes[rest] === HASH ? "inline-comment" : "after-string";
    return { kind: "unexpected-token", start: rest, end, cause, other: spanAt(start, 1) };
  }
  const hash = text.indexOf("#");
  if (hash > 0 && BARE_VALUE.test(text.slice(0, hash).trim())) {
    return { kind: "unexpected-token", start: start + hash, end, cause: "inline-comment" };
  }
  if (text.indexOf('"') === text.length - 1) {
    return { kind: "unterminated-string", ...spanAt(end - 1, 1), cause: "no-opener", at: start, closer: '"' };
  }
  const cause = /^[-+.]?\d[\d.,_]*$/.test(text) ? "number" : /^['`\xe2]/.test(text) ? "quotes" : "unquoted";
  return { kind: "invalid-value", start, end, cause };
}

export class EcfParser {
  private readonly line = new LineReader();
  private readonly item = createItem();
  private readonly keys: KeyTable;
  /** The start of the next line to read. */
  private next: number;
  /** The trimmed text of the line last read, and where its untrimmed text ends. */
  private start = 0;
  private end = 0;
  private lineEnd = 0;
  private traits = 0;
  /** Counts the lines that had a bad character. */
  private damaged = 0;

  constructor(
    private readonly bytes: Uint8Array,
    from: number,
    private readonly sink: Sink,
  ) {
    this.keys = new KeyTable(bytes);
    this.next = from;
  }

  parse(): void {
    const { bytes, sink } = this;
    const formatLine = this.readFormatLine();
    while (this.next < bytes.length) {
      const lineStart = this.next;
      this.traits = 0;
      const isSound = this.readLine();
      const { start, end } = this;
      if (!isSound) this.skipStringLines();
      else if (start === formatLine) this.giveFormatLine();
      else if (start === end) sink.blank?.(lineStart, this.lineEnd);
      else if (spells(bytes, start, end, "##")) this.readBlockComment();
      else if (bytes[start] === HASH) this.giveComment(start, end);
      else this.readSetting();
    }
  }

  private giveComment(start: number, end: number): void {
    this.sink.token?.("comment", start, end);
    this.sink.comment?.(start, end, this.traits);
  }

  private giveFormatLine(): void {
    const { bytes, sink, start, end } = this;
    if (!sink.token || !FORMAT_LINE.test(shortText(bytes, { start, end }))) return;
    sink.token("keyword", start, start + "format".length);
    sink.token("number", start + "format ".length, end);
  }

  /** The tokens of a setting that starts at `start` and has just been read. */
  private giveSetting(start: number, colon: number, valueStart: number, valueEnd: number, isSound: boolean): void {
    const { bytes, sink } = this;
    sink.token?.("key", start, trimSpace(bytes, start, colon));
    sink.token?.("operator", colon, colon + 1);
    const first = bytes[valueStart];
    if (first === QUOTE) sink.token?.("string", valueStart, valueEnd);
    else if (isSound) sink.token?.(isDigit(first) || first === MINUS ? "number" : "keyword", valueStart, valueEnd);
  }

  /** Returns where the format line starts, well formed or not, or -1. */
  private readFormatLine(): number {
    const { bytes, sink } = this;
    const first = lineAt(bytes, this.next);
    if (FORMAT_LINE.test(shortText(bytes, first))) return first.start;
    if (FORMAT_ATTEMPT.test(shortText(bytes, first)) && !shortText(bytes, first).startsWith("version:")) {
      sink.fault({ kind: "invalid-format-line", ...first, cause: "malformed" });
      return first.start;
    }
    const later = findLine(bytes, this.next, (line) => FORMAT_LINE.test(shortText(bytes, line)));
    if (later) sink.fault({ kind: "invalid-format-line", ...later, cause: "misplaced" });
    // With CR alone for line ends, the format line is there, and B.3 names the cause.
    else if (find(bytes, CR, first.start, first.end) === first.end) {
      sink.fault({ kind: "invalid-format-line", ...spanAt(this.next), cause: "missing" });
    }
    return later?.start ?? -1;
  }

  /** Moves to the next line, and returns whether its characters are sound. */
  private readLine(): boolean {
    const { bytes } = this;
    this.lineEnd = this.line.readToLineEnd(bytes, this.next);
    this.traits |= this.line.traits;
    this.start = skipSpace(bytes, this.next, this.lineEnd);
    this.end = trimSpace(bytes, this.start, this.lineEnd);
    this.next = pastLineEnd(bytes, this.lineEnd);
    const mayBeBad = this.line.traits & UNUSUAL || find(bytes, CR, this.start, this.end) < this.end;
    const fault = mayBeBad ? findCharacterFault(bytes, this.start, this.end, false) : undefined;
    if (!fault) return true;
    this.sink.fault(fault);
    this.damaged++;
    return false;
  }

  private nextStartsWithQuote(): boolean {
    return this.bytes[skipSpace(this.bytes, this.next, this.bytes.length)] === QUOTE;
  }

  /** After a bad line, the rest of its multi-line string is not more mistakes. A quoted key is a setting, though. */
  private skipStringLines(): void {
    while (this.nextStartsWithQuote()) {
      const { start, end } = lineAt(this.bytes, this.next);
      if (/^"[^"]*"\s*:/.test(byteString(this.bytes, start, Math.min(end, start + 200)))) return;
      this.readLine();
    }
  }

  private reject(fault: Fault, start: number): void {
    if (fault.kind === "unterminated-string" && fault.cause === "no-closer") {
      // A string that is closed on the next line is one mistake.
      const next = lineAt(this.bytes, Math.min(this.next, this.bytes.length));
      if (/^[^:#"]+"$/.test(shortText(this.bytes, next))) this.readLine();
    }
    this.skipStringLines();
    fault.lines = { start, end: this.lineEnd };
    this.sink.fault(fault);
  }

  private readBlockComment(): void {
    const { bytes, start, end } = this;
    const closer = findLine(bytes, this.next, (line) => spells(bytes, line.start, line.end, "##"));
    if (!closer) return this.sink.fault({ kind: "unclosed-block", start, end, closer: "##", lines: { start, end } });
    while (this.end < closer.end) this.readLine();
    this.giveComment(start, closer.end);
  }

  /** Whether a line has no colon, or a bad value and more of a string below it. */
  private isNoSetting({ start, end }: Span): boolean {
    const { bytes } = this;
    const colon = find(bytes, COLON, start, end);
    const goesOn = bytes[lineAt(bytes, startOfNextLine(bytes, end)).start] === QUOTE;
    return colon === end || (goesOn && findValueFault(bytes, skipSpace(bytes, colon + 1, end), end) !== undefined);
  }

  /** A lone quote has opened a string. Reads its lines, or returns what is wrong. */
  private readStringLines(opener: number): Fault | undefined {
    const { bytes } = this;
    if (!this.nextStartsWithQuote()) {
      const line = lineAt(bytes, Math.min(this.next, bytes.length));
      const isText = line.start < line.end && bytes[line.start] !== HASH && this.isNoSetting(line);
      if (!isText || !this.readLine())
        return { kind: "invalid-multiline-string", ...spanAt(opener, 1), cause: "empty" };
      return { kind: "invalid-multiline-string", ...line, cause: "line-prefix", other: spanAt(opener, 1) };
    }
    while (this.nextStartsWithQuote()) this.readLine();
    this.traits |= MULTILINE;
    return undefined;
  }

  private readSetting(): void {
    const { bytes, item, keys, start, end, damaged } = this;
    const colon = find(bytes, COLON, start, end);
    // In `url "http://host"` the colon belongs to the value.
    const quote = find(bytes, QUOTE, start + 1, colon);
    const valueStart = colon < end ? skipSpace(bytes, colon + 1, end) : end;
    const valueFault = colon < end ? findValueFault(bytes, valueStart, end) : undefined;
    if (colon === end || (valueFault && quote < colon && bytes[start] !== QUOTE)) {
      return this.reject({ kind: "missing-operator", start, end }, start);
    }
    if (colon === start) return this.reject({ kind: "empty-key", ...spanAt(start, 1) }, start);
    const isMultiline = spells(bytes, valueStart, end, '"');
    const fault = isMultiline ? this.readStringLines(valueStart) : valueFault;
    const valueEnd = isMultiline && !fault ? this.lineEnd : end;
    if (this.sink.token) this.giveSetting(start, colon, valueStart, valueEnd, !fault);
    if (fault) return this.reject(fault, start);
    if (this.damaged > damaged) return;

    item.keyEnd = trimSpace(bytes, start, colon);
    item.keyHash = hashOf(bytes, start, item.keyEnd);
    const repeat = this.sink.ignoresRepeats ? undefined : findRepeat(keys, item.keyHash, start, item.keyEnd);
    if (repeat) return this.reject(repeat, start);
    item.start = item.keyStart = start;
    item.operator = colon;
    item.valueStart = valueStart;
    item.valueEnd = valueEnd;
    item.end = this.lineEnd;
    item.traits = this.traits;
    this.sink.pair(item);
  }
}
