import {
  COLON,
  endOfLine,
  EQUALS,
  find,
  HASH,
  isBlank,
  isQuote,
  LF,
  skipBlanks,
  startsWith,
  trimBlanks,
} from "../../source/bytes.js";
import { entryHeadOf } from "../../source/entry-head.js";
import { decode } from "../../source/utf8.js";
import type { Fault } from "../../syntax/fault.js";
import {
  createItem,
  HAS_BLANK,
  HAS_CR,
  HAS_DOLLAR,
  HAS_HASH,
  HAS_QUOTE,
  MULTILINE,
  PADDED,
  type Sink,
  UNUSUAL,
} from "../../syntax/item.js";
import { KEY_FIRST, keySyntax } from "../../syntax/keys.js";
import { findCharacterFault, findEntryFault, LineReader, pastLineEnd } from "../../syntax/line.js";
import { endOfBareBlock } from "./blocks.js";
import { type Closers, readQuoted } from "./quotes.js";

const SMALL_E = 0x65;

/** The quotes, dollars and blanks inside a call are its own syntax, and nothing for a rule on values. */
const TEXT_TRAITS = HAS_BLANK | HAS_DOLLAR | HAS_HASH | HAS_QUOTE;

/** For an extension of dotenv: where a value of its own syntax ends that starts here, or -1. */
type FindEnd = (start: number) => number;

export const DOTENV_KEYS = keySyntax("_", ".-");

function skipExport(bytes: Uint8Array, start: number): number {
  if (!startsWith(bytes, start, "export") || !isBlank(bytes[start + 6])) return start;
  return skipBlanks(bytes, start + 6, bytes.length);
}

function findLineFault(bytes: Uint8Array, start: number, keyStart: number, keyEnd: number, end: number): Fault {
  const next = skipBlanks(bytes, keyEnd, end);
  if (keyEnd > keyStart && DOTENV_KEYS[bytes[keyStart]!]! & KEY_FIRST) {
    const isBare = next === end || (next > keyEnd && bytes[next] === HASH);
    if (isBare) return { kind: "missing-operator", start, end: keyEnd, cause: "bare-key" };
    if (bytes[next] === COLON && isBlank(bytes[next + 1])) return { kind: "missing-operator", start, end };
  }
  const fault = findEntryFault(bytes, keyStart, end, DOTENV_KEYS);
  return fault.kind === "missing-operator" ? { ...fault, start } : fault;
}

class DotenvParser {
  private readonly item = createItem();
  private readonly line = new LineReader();
  private readonly closers: Closers = {};

  constructor(
    private readonly bytes: Uint8Array,
    private readonly sink: Sink,
    private readonly findEnd: FindEnd | undefined,
  ) {}

  parse(from: number): void {
    const { bytes, sink, item, line } = this;
    const { length } = bytes;
    let at = from;
    while (at < length) {
      const lineStart = at;
      const start = skipBlanks(bytes, at, length);
      const keyStart = start < length && bytes[start] === SMALL_E ? skipExport(bytes, start) : start;
      at = line.readKey(bytes, keyStart, DOTENV_KEYS);
      const operator = skipBlanks(bytes, at, length);
      let end = line.readToLineEnd(bytes, operator);
      const { traits, keyHash } = line;
      const isEntry =
        operator < end && bytes[operator] === EQUALS && (DOTENV_KEYS[bytes[keyStart]!]! & KEY_FIRST) !== 0;

      let fault = traits & (UNUSUAL | HAS_CR) ? findCharacterFault(bytes, start, end, false) : undefined;
      const isComment = start < end && bytes[start] === HASH;
      if (!isEntry && !isComment && start < end) fault ??= findLineFault(bytes, start, keyStart, at, end);
      if (fault) sink.fault(fault);

      item.operator = isEntry ? operator : isComment ? end : find(bytes, EQUALS, start, end);
      if (sink.token) this.giveHead(start, keyStart, at, end);
      if (item.operator < end) {
        // After a fault the value is still read, so that its later lines are not taken for entries.
        item.start = start;
        item.keyStart = keyStart;
        item.keyEnd = at;
        item.keyHash = keyHash;
        item.traits = traits;
        end = this.readValue(end, !fault);
        if (item.valueEnd === trimBlanks(bytes, item.valueStart, end) && !isQuote(bytes[item.valueStart]))
          end = this.skipBareBlock(end);
      } else if (!fault) {
        if (isComment) sink.comment?.(start, end, traits);
        else sink.blank?.(lineStart, end);
      }
      at = pastLineEnd(bytes, end);
    }
    if (length > from && bytes[length - 1] !== LF)
      sink.fault({ kind: "missing-final-eol", start: length, end: length });
  }

  /** The tokens of a line up to its operator. A key may stand alone, or with a comment. */
  private giveHead(start: number, keyStart: number, keyEnd: number, end: number): void {
    const { bytes, sink } = this;
    const { operator } = this.item;
    if (keyStart > start) sink.token?.("keyword", start, start + "export".length);
    const next = skipBlanks(bytes, keyEnd, end);
    if (next === end || (bytes[next] === HASH && (next > keyEnd || next === start))) {
      sink.token?.("key", keyStart, keyEnd);
      sink.token?.("comment", next, end);
    } else if (operator < end) {
      sink.token?.("key", keyStart, trimBlanks(bytes, keyStart, operator));
      sink.token?.("operator", operator, operator + 1);
    }
  }

  /** Reads the value of a line whose key is in `item`, and returns where the text of its last line ends. */
  private readValue(lineEnd: number, isSound: boolean): number {
    const { bytes, sink, item } = this;
    const start = skipBlanks(bytes, item.operator + 1, lineEnd);
    let end = lineEnd;
    item.valueStart = start;
    const ownEnd = this.findEnd === undefined ? -1 : this.findEnd(start);
    if (ownEnd !== -1) {
      item.valueEnd = ownEnd;
      sink.token?.("string", start, ownEnd);
      end = this.readLaterLines(lineEnd, ownEnd);
    } else if (start < lineEnd && isQuote(bytes[start])) {
      end = this.readString(lineEnd, isSound);
    } else {
      item.valueEnd = trimBlanks(bytes, start, item.traits & HAS_HASH ? find(bytes, HASH, start, end) : end);
      sink.token?.("text", start, item.valueEnd);
    }
    if (item.valueEnd === -1) return end;
    const comment = item.traits & HAS_HASH ? skipBlanks(bytes, item.valueEnd, end) : end;
    if (comment < end) sink.token?.("comment", comment, end);
    if (!isSound) return end;
    if (item.operator > item.keyEnd || (start > item.operator + 1 && item.valueEnd > start)) item.traits |= PADDED;
    if (ownEnd !== -1) item.traits &= ~TEXT_TRAITS;
    item.end = end;
    sink.pair(item);
    if (comment < end) sink.comment?.(comment, end, item.traits);
    return end;
  }

  private readString(lineEnd: number, isSound: boolean): number {
    const { bytes, sink, item } = this;
    const quoted = readQuoted(bytes, item.valueStart, lineEnd, this.closers);
    if (typeof quoted === "number") {
      item.valueEnd = quoted + 1;
      sink.token?.("string", item.valueStart, item.valueEnd);
      return this.readLaterLines(lineEnd, quoted);
    }
    const { fault, close, resume } = quoted;
    if (isSound) sink.fault(fault);
    item.valueEnd = close === undefined ? -1 : close + 1;
    const shownEnd =
      fault.kind === "unexpected-token" && fault.start > item.valueStart
        ? trimBlanks(bytes, item.valueStart, fault.start)
        : resume;
    sink.token?.("string", item.valueStart, close === undefined ? shownEnd : close + 1);
    return this.readLaterLines(lineEnd, resume);
  }

  /** Reads the later lines of a value, up to the one that holds `until`. Returns where that line's text ends. */
  private readLaterLines(lineEnd: number, until: number): number {
    const { bytes, item, line } = this;
    let end = lineEnd;
    while (end < until) {
      const start = pastLineEnd(bytes, end);
      end = line.readToLineEnd(bytes, start);
      item.traits |= line.traits | MULTILINE;
      const bad = line.traits & (UNUSUAL | HAS_CR) ? findCharacterFault(bytes, start, end, false) : undefined;
      if (bad) {
        this.sink.fault(bad);
        item.valueEnd = -1;
      }
    }
    return end;
  }

  private skipBareBlock(lineEnd: number): number {
    const { bytes, item } = this;
    const end = endOfBareBlock(bytes, item.valueStart, lineEnd);
    if (end === lineEnd) return end;
    const start = pastLineEnd(bytes, lineEnd);
    const block = { start: item.valueStart, end };
    // Lines that would each pass as an entry or a key alone make no error together.
    const isLoose = decode(bytes, start, end)
      .split("\n")
      .every((line) => {
        const head = entryHeadOf(line.trimEnd());
        return head?.operator === "=" || head?.keyEnd === line.trimEnd().length;
      });
    const second = { start: skipBlanks(bytes, start, end), end: endOfLine(bytes, start) };
    this.sink.fault({ kind: "missing-operator", ...second, block, ...(isLoose && { cause: "bare-key" }) });
    return this.readLaterLines(lineEnd, end);
  }
}

export const parseDotenv = (bytes: Uint8Array, from: number, sink: Sink, findEnd?: FindEnd): void =>
  new DotenvParser(bytes, sink, findEnd).parse(from);
