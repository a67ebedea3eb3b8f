import type { Source } from "../source/source.js";
import { mergeSpans, type Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import { masksIn } from "./masks.js";

// A fix may move, requote or split masked text, and so take it out from under its mask.

/** Whether an edit's text is more than the quotes, operators and blanks that a fix adds of its own. */
export const isTelling = (text: string): boolean => /[^\s -/:-@[-`{-~]|\S{5}/.test(text);

/** Whether a mask lies in a range, which may span lines. */
export function holdsMask(source: Source, { start, end }: Span): boolean {
  for (let line = source.lineAt(start); line <= source.lineCount && source.lineStart(line) < end; line++) {
    if (start < end && masksIn(source, { start: Math.max(start, source.lineStart(line)), end }).length > 0) return true;
  }
  return false;
}

const WORDS = /[A-Za-z\d]+|[\x80-\xff]+|[!$-&(-/<>-@^|~]{3}[!$-&(-/<>-@^|~]*/g;
const STRUCTURE = " \t=:;\"'`{}[]";
const SEARCHED = 10_000;

/** The words of the lines that a fix changed, on one side of it. */
export interface Words {
  shown: Map<string, number>;
  hidden: Set<string>;
  /** The hidden words run together, in which one that was split or joined is found. Undefined if they are too many. */
  joined: string | undefined;
}

function* wordsOfLine(source: Source, line: number): Generator<Span & { word: string; isHidden: boolean }> {
  const span = source.line(line);
  let start = span.start;
  for (const mask of [...masksIn(source, span), { start: span.end, end: span.end }]) {
    for (const [end, isHidden] of [[mask.start, false] as const, [mask.end, true] as const]) {
      for (const { 0: word, index } of byteString(source.bytes, start, end).matchAll(WORDS))
        yield { start: start + index, end: start + index + word.length, word: word.toLowerCase(), isHidden };
      start = end;
    }
  }
}

export function wordsOf(source: Source, lines: Iterable<number>): Words {
  const shown = new Map<string, number>();
  const hidden = new Set<string>();
  let joined = "";
  for (const line of lines) {
    for (const { word, isHidden } of wordsOfLine(source, line)) {
      if (isHidden) hidden.add(word);
      else shown.set(word, (shown.get(word) ?? 0) + 1);
      if (isHidden && joined.length <= SEARCHED) joined += word;
    }
  }
  return { shown, hidden, joined: joined.length > SEARCHED ? undefined : joined };
}

/** The masks of a changed line, with each word that is hidden on the other side of the fix and would come to light. */
export function masksAcross(source: Source, line: number, own: Words, other: Words): Span[] {
  const span = source.line(line);
  const masks = masksIn(source, span);
  if (other.hidden.size === 0) return masks;
  const isInside = (at: number): boolean => !STRUCTURE.includes(String.fromCharCode(source.bytes[at]!));
  let reached = span.start;
  for (let { start, end, word, isHidden } of wordsOfLine(source, line)) {
    const shownThere = other.shown.get(word) ?? 0;
    if (isHidden || end <= reached || own.shown.get(word)! <= shownThere) continue;
    if (!other.hidden.has(word) && (shownThere > 0 || other.joined?.includes(word) === false)) continue;
    while (start > reached && isInside(start - 1)) start--;
    while (end < span.end && isInside(end)) end++;
    masks.push({ start, end: (reached = end) });
  }
  return mergeSpans(masks);
}
