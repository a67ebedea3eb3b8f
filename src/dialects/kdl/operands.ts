import {
  BACKSLASH,
  byteSet,
  EQUALS,
  find,
  HASH,
  MINUS,
  QUOTE,
  SLASH,
  SPACE,
  STAR,
  startsWith,
} from "../../source/bytes.js";
import { kdlLineEndAt } from "../../source/source.js";
import { spanAt } from "../../source/span.js";
import { byteString, indexOfText } from "../../source/utf8.js";
import type { Fault } from "../../syntax/fault.js";
import { nextQuote, resumeInLine } from "../../syntax/recovery.js";
import { endOfWord, spaceOrLineEndAt } from "./characters.js";
import type { KdlScanner } from "./scanner.js";
import { findEscapeFault, findMultilineFault, skipEscapedSpace } from "./strings.js";
import { isNumber, keywordAt, startsLikeNumber } from "./values.js";

/**
 * - "word": an identifier. "string": any quoted form. "literal": a number or a keyword.
 * - "faulty": a token with a fault that has been reported.
 * - "unclosed": a quote with no partner; the position has not moved.
 * - "none": nothing that starts a token.
 */
export type Operand = "word" | "string" | "literal" | "faulty" | "unclosed" | "none";

const SMALL_R = 0x72;
// Over byte strings, and loose about which wide characters are white space: they only guide recovery.
const BEFORE_CLOSER = /[\r\n][ \t\\\x80-\xff]*$/;
const DAMAGED_CLOSER = /\n[ \t\\\x80-\xff]*"{1,3}#*(?=[\s;\\]|$)/;
const ENDS_TOKEN = byteSet("=;{})");

/** Reads the strings, numbers and keywords of both versions, and knows the other version's for what they are. */
export class KdlOperands {
  /** The opening quote of the last v1 string that ran over several lines, and its closing one. */
  spanningOpen = -1;
  spanningClose = -1;
  private readonly bytes: Uint8Array;
  private readonly v2: boolean;
  /** No raw string with this many hashes or more is closed in the rest of the file. */
  private unclosedHashes = Infinity;
  private nextTriple = -1;

  /** `isBroken` says whether the file is invalid. Only then may a valid token be read as a damaged one. */
  constructor(
    private readonly scanner: KdlScanner,
    private readonly isBroken: () => boolean,
  ) {
    this.bytes = scanner.bytes;
    this.v2 = scanner.v2;
  }

  /** Whether a token may end at this offset. */
  endsAt(at: number): boolean {
    const { bytes } = this;
    const byte = bytes[at];
    if (byte === undefined || byte === SPACE || ENDS_TOKEN[byte] === 1) return true;
    if (byte === SLASH) return bytes[at + 1] === SLASH || bytes[at + 1] === STAR || bytes[at + 1] === MINUS;
    if (byte === BACKSLASH) return at + 1 === bytes.length || bytes[at + 1] === SLASH || this.isSpace(at + 1);
    return this.isSpace(at);
  }

  private isSpace(at: number): boolean {
    return spaceOrLineEndAt(this.bytes, at, this.v2) > 0;
  }

  /** A keyword where a name belongs is returned as it is, for the caller to reject. */
  read(isName = false): Operand {
    const { bytes, scanner, v2 } = this;
    const start = scanner.at;
    const first = bytes[start];
    if (first === QUOTE) return this.readQuoted(start);
    if (first === HASH || first === SMALL_R) {
      let open = start + 1;
      while (bytes[open] === HASH) open++;
      // In v1, `#` is part of an identifier, but no quote may follow one.
      if (bytes[open] === QUOTE && (first === HASH || !v2 || this.endsOnItsLine(open, open - start - 1))) {
        return this.readRaw(start, open);
      }
    }
    const hash = v2 && first === HASH ? 1 : 0;
    const end = endOfWord(bytes, start + hash, v2);
    const keyword = keywordAt(bytes, start + hash, end, v2);
    if (end === start || (hash === 1 && !keyword)) return "none";
    scanner.at = end;
    if (keyword) {
      const lacksHash = v2 && hash === 0 && !isName && bytes[end] !== EQUALS && this.endsAt(end);
      return lacksHash ? this.habit(start, "keyword") : "literal";
    }
    if (!startsLikeNumber(bytes, start, v2)) return "word";
    return isNumber(bytes, start, end) || !this.endsAt(end) ? "literal" : this.habit(start, "number");
  }

  private habit(start: number, cause: "keyword" | "number" | "raw-string"): Operand {
    return this.checked({ kind: "invalid-value", start, end: this.scanner.at, cause });
  }

  private checked(fault: Fault | undefined): Operand {
    if (fault) this.scanner.report(fault);
    return fault ? "faulty" : "string";
  }

  private endsOnItsLine(open: number, hashes: number): boolean {
    const lineEnd = this.scanner.lineEnd();
    const close = find(this.bytes, QUOTE, open + 1, lineEnd);
    return hashes > 0 || (close < lineEnd && this.endsAt(close + 1));
  }

  private readQuoted(open: number): Operand {
    const { bytes, scanner, v2 } = this;
    if (bytes[open + 1] === QUOTE) {
      if (bytes[open + 2] === QUOTE) return this.readMultiline(open, open);
      if (this.lostThirdQuote(open, open)) return "faulty";
    }
    let at = open + 1;
    let hasEscape = false;
    let firstLineEnd = -1;
    for (; at < bytes.length && bytes[at] !== QUOTE; at++) {
      const byte = bytes[at]!;
      if (byte === BACKSLASH) {
        hasEscape = true;
        at = Math.max(at + 1, v2 ? skipEscapedSpace(bytes, at) - 1 : 0);
      } else if ((byte < SPACE || byte >= 0x80) && firstLineEnd === -1 && kdlLineEndAt(bytes, at, v2) > 0) {
        firstLineEnd = at;
      }
    }
    if (at >= bytes.length || (firstLineEnd !== -1 && !this.endsAt(at + 1))) return "unclosed";
    if (firstLineEnd !== -1 && v2) {
      if (nextQuote(bytes, at + 1, scanner.lineEnd(at)) < scanner.lineEnd(at)) return "unclosed";
      scanner.at = at + 1;
      return this.checked({
        kind: "invalid-multiline-string",
        ...spanAt(open, 1),
        cause: "needs-triple",
        other: spanAt(at, 1),
      });
    }
    if (firstLineEnd !== -1) {
      this.spanningOpen = open;
      this.spanningClose = at;
    }
    scanner.at = at + 1;
    return hasEscape && this.endsAt(at + 1) ? this.checked(findEscapeFault(bytes, open + 1, at, v2)) : "string";
  }

  /** `""` at the end of a line, where the next `"""` stands like a closing one. */
  private lostThirdQuote(start: number, open: number): boolean {
    const { bytes, scanner } = this;
    if (!this.v2 || bytes[open + 1] !== QUOTE || kdlLineEndAt(bytes, open + 2, true) === 0) return false;
    const closer = '"""' + "#".repeat(open - start);
    if (this.nextTriple < open) this.nextTriple = this.findCloser(open + 2, closer, open > start) >>> 0;
    const close = this.nextTriple;
    const standsLikeCloser =
      close < bytes.length && BEFORE_CLOSER.test(byteString(bytes, Math.max(open, close - 200), close));
    if (!standsLikeCloser || !startsWith(bytes, close, closer) || !this.isBroken()) return false;
    scanner.report({
      kind: "unterminated-string",
      ...spanAt(close, closer.length),
      cause: "no-opener",
      at: open + 2,
      closer: '"',
    });
    scanner.at = close + closer.length;
    return true;
  }

  private findCloser(from: number, closer: string, isRaw: boolean): number {
    const { bytes } = this;
    if (isRaw) return indexOfText(bytes, closer, from);
    for (
      let at = nextQuote(bytes, from, bytes.length);
      at < bytes.length;
      at = nextQuote(bytes, at + 1, bytes.length)
    ) {
      if (startsWith(bytes, at, closer)) return at;
    }
    return -1;
  }

  /** `start` is where the hashes of a raw string begin, and `open` where its three quotes do. */
  private readMultiline(start: number, open: number): Operand {
    const { bytes, scanner } = this;
    const closer = '"""' + "#".repeat(open - start);
    const close = this.findCloser(open + 3, closer, open > start);
    const fault = close === -1 ? undefined : findMultilineFault(bytes, open, close, open > start);

    const isUnclosed = close === -1 || (fault?.kind === "invalid-multiline-string" && fault.cause !== "opening-line");
    if (isUnclosed) {
      // A line of too few quotes is where the string was meant to end.
      const damaged = DAMAGED_CLOSER.exec(byteString(bytes, open, close === -1 ? bytes.length : close - 1));
      if (damaged || close === -1) {
        const at = damaged ? open + damaged.index + damaged[0].length : undefined;
        const lost: Fault = { kind: "unterminated-string", start, end: open + 3, cause: "no-closer", closer };
        if (at === undefined) scanner.halt(lost);
        else scanner.report({ ...lost, at });
        scanner.at = at ?? bytes.length;
        return "faulty";
      }
    }
    scanner.at = close + closer.length;
    return this.checked(
      this.v2 ? fault : { kind: "invalid-multiline-string", start, end: open + 3, cause: "not-in-v1" },
    );
  }

  private readRaw(start: number, open: number): Operand {
    const { bytes, scanner, v2 } = this;
    const isV2Form = bytes[start] === HASH;
    if (isV2Form && startsWith(bytes, open, '"""')) return this.readMultiline(start, open);
    if (isV2Form && this.lostThirdQuote(start, open)) return "faulty";
    const hashes = open - start - (isV2Form ? 0 : 1);
    const closer = `"${"#".repeat(hashes)}`;
    const close = hashes >= this.unclosedHashes ? -1 : this.findCloser(open + 1, closer, true);
    if (close === -1) this.unclosedHashes = Math.min(hashes, this.unclosedHashes);
    const spansLines = close > scanner.lineEnd(open);
    // On a later line, a closer that text follows at once, or that another such string owns, is not this string's.
    const isAnothers = (): boolean =>
      !this.endsAt(close + closer.length) ||
      ((v2 || isV2Form) && indexOfText(bytes.subarray(0, close), byteString(bytes, start, open + 1), open) !== -1);
    if (close === -1 || (spansLines && isAnothers())) {
      scanner.report({ kind: "unterminated-string", start, end: open + 1, cause: "no-closer", closer });
      scanner.mutedUntil = scanner.lineEnd(open);
      scanner.at = resumeInLine(bytes, open + 1, scanner.mutedUntil, false);
      return "faulty";
    }
    scanner.at = close + closer.length;
    if (isV2Form !== v2) return this.habit(start, "raw-string");
    if (!spansLines || !v2) return "string";
    return this.checked({
      kind: "invalid-multiline-string",
      start,
      end: open + 1,
      cause: "needs-triple",
      other: spanAt(close, 1),
    });
  }
}
