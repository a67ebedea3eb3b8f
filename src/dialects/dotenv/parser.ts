import {
  APOSTROPHE,
  BACKTICK,
  COLON,
  endOfLine,
  EQUALS,
  find,
  HASH,
  isBlank,
  LF,
  MINUS,
  QUOTE,
  skipBlanks,
  startsWith,
  trimBlanks,
} from "../../source/bytes.js";
import { decode } from "../../source/utf8.js";
import {
  createItem,
  type Dialect,
  HAS_CR,
  HAS_HASH,
  type Item,
  MULTILINE,
  PADDED,
  type Sink,
  UNUSUAL,
} from "../../syntax/dialect.js";
import type { Fault } from "../../syntax/fault.js";
import {
  DOTENV_KEYS,
  findCharacterFault,
  KEY_FIRST,
  lastLine,
  pastLineEnd,
  readKey,
  readToLineEnd,
} from "../../syntax/line.js";
import { findEntryFault } from "../kv/parser.js";
import { findLooseQuote, keepsValues } from "./agreement.js";
import { type Closers, endOfPemBlock, readQuoted } from "./quotes.js";

const SMALL_E = 0x65;

export const isDotenvQuote = (byte: number | undefined): boolean =>
  byte === QUOTE || byte === APOSTROPHE || byte === BACKTICK;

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

/** Reads the later lines of a value, up to the one that holds `until`. Returns where that line's text ends. */
function readLaterLines(bytes: Uint8Array, lineEnd: number, until: number, item: Item, sink: Sink): number {
  let end = lineEnd;
  while (end < until) {
    const start = pastLineEnd(bytes, end);
    end = readToLineEnd(bytes, start);
    item.traits |= lastLine.traits | MULTILINE;
    const bad = lastLine.traits & (UNUSUAL | HAS_CR) ? findCharacterFault(bytes, start, end, false) : undefined;
    if (bad) {
      sink.fault(bad);
      item.valueEnd = -1;
    }
  }
  return end;
}

/** Reads the value of a line whose key is in `item`, and returns where the text of its last line ends. */
function readValue(
  bytes: Uint8Array,
  item: Item,
  lineEnd: number,
  isSound: boolean,
  sink: Sink,
  closers: Closers,
): number {
  const start = skipBlanks(bytes, item.operator + 1, lineEnd);
  let end = lineEnd;
  item.valueStart = start;
  if (start < lineEnd && isDotenvQuote(bytes[start])) {
    const quoted = readQuoted(bytes, start, lineEnd, closers);
    const close = typeof quoted === "number" ? quoted : quoted.close;
    if (typeof quoted !== "number" && isSound) sink.fault(quoted.fault);
    item.valueEnd = close === undefined ? -1 : close + 1;
    end = readLaterLines(bytes, lineEnd, typeof quoted === "number" ? quoted : quoted.resume, item, sink);
  } else {
    item.valueEnd = trimBlanks(bytes, start, item.traits & HAS_HASH ? find(bytes, HASH, start, end) : end);
  }
  if (!isSound || item.valueEnd === -1) return end;
  if (item.operator > item.keyEnd || (start > item.operator + 1 && item.valueEnd > start)) item.traits |= PADDED;
  item.end = end;
  sink.pair(item);
  if (item.traits & HAS_HASH) {
    const comment = skipBlanks(bytes, item.valueEnd, end);
    if (comment < end) sink.comment?.(comment, end, item.traits);
  }
  return end;
}

/** The later lines of a PEM block without quotes are one mistake, although some of them look like entries. */
function skipBarePem(bytes: Uint8Array, item: Item, lineEnd: number, sink: Sink): number {
  const end = endOfPemBlock(bytes, item.valueStart, lineEnd);
  if (end === lineEnd) return end;
  const start = pastLineEnd(bytes, lineEnd);
  sink.fault({ kind: "missing-operator", start, end: endOfLine(bytes, start), block: { start: item.valueStart, end } });
  return readLaterLines(bytes, lineEnd, end, item, sink);
}

function parse(bytes: Uint8Array, from: number, sink: Sink): void {
  const { length } = bytes;
  const item = createItem();
  const closers: Closers = new Map();
  let at = from;
  while (at < length) {
    const lineStart = at;
    const start = skipBlanks(bytes, at, length);
    const keyStart = start < length && bytes[start] === SMALL_E ? skipExport(bytes, start) : start;
    at = readKey(bytes, keyStart, DOTENV_KEYS);
    const operator = skipBlanks(bytes, at, length);
    let end = readToLineEnd(bytes, operator);
    const { traits, keyHash } = lastLine;
    const isEntry = operator < end && bytes[operator] === EQUALS && (DOTENV_KEYS[bytes[keyStart]!]! & KEY_FIRST) !== 0;

    let fault = traits & (UNUSUAL | HAS_CR) ? findCharacterFault(bytes, start, end, false) : undefined;
    const isComment = start < end && bytes[start] === HASH;
    if (!isEntry && !isComment && start < end) fault ??= findLineFault(bytes, start, keyStart, at, end);
    if (fault) sink.fault(fault);

    item.operator = isEntry ? operator : isComment ? end : find(bytes, EQUALS, start, end);
    if (item.operator < end) {
      // After a fault the value is still read, so that its later lines are not taken for entries.
      item.start = start;
      item.keyStart = keyStart;
      item.keyEnd = at;
      item.keyHash = keyHash;
      item.traits = traits;
      end = readValue(bytes, item, end, !fault, sink, closers);
      if (bytes[item.valueStart] === MINUS) end = skipBarePem(bytes, item, end, sink);
    } else if (!fault) {
      if (isComment) sink.comment?.(start, end, traits);
      else sink.blank?.(lineStart, end);
    }
    at = pastLineEnd(bytes, end);
  }
  if (length > from && bytes[length - 1] !== LF) sink.fault({ kind: "missing-final-eol", start: length, end: length });
}

/** The value that npm dotenv gives: `\n` and `\r` are its only escapes, and only in double quotes. */
function value(bytes: Uint8Array, item: Item): string {
  const text = decode(bytes, item.valueStart, item.valueEnd).trim().replaceAll("\r\n", "\n");
  const isQuoted = text.length >= 2 && isDotenvQuote(text.charCodeAt(0)) && text.at(-1) === text[0];
  const inner = isQuoted ? text.slice(1, -1) : text;
  return text.startsWith('"') ? inner.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : inner;
}

export const dotenv: Dialect = {
  family: "dotenv",
  title: "dotenv",
  lineEnds: "lf",
  commentMarker: "#",
  parse,
  key: decode,
  value,
  keepsValues,
  findLooseQuote: (bytes) => findLooseQuote(bytes, dotenv),
};
