import { bomLength } from "../../source/bytes.js";
import { type ByteEdit, replace, spanAt } from "../../source/span.js";
import { byteString } from "../../source/utf8.js";
import type { Obstacle } from "../../syntax/layout/types.js";
import { isForbiddenInV2 } from "./characters.js";
import { ESCAPES } from "./strings.js";

// What both directions of conversion share.

export interface Changes {
  /** Ordered and disjoint. */
  edits: ByteEdit[];
  obstacles: Obstacle[];
}

const LETTERS = new Map(Object.entries(ESCAPES).map(([letter, character]) => [character, letter]));

export const escapeOf = (character: string): string =>
  `\\${LETTERS.get(character) ?? `u{${character.codePointAt(0)!.toString(16)}}`}`;

/** Escapes what a v2 string may not hold, and each line end but LF. */
export const escapeUnsafe = (text: string): string =>
  text.replace(/[^\t\n -~]/gu, (character) =>
    isForbiddenInV2(character.codePointAt(0)!) || /[\r\v\f\x85\u2028\u2029]/.test(character)
      ? escapeOf(character)
      : character,
  );

/** A text as it stands between quotes, with its line feeds as they are. */
export const escapeText = (text: string): string => escapeUnsafe(text.replace(/["\\]/g, "\\$&"));

/** The hashes of a raw string: those it had, or as many as it takes for `quotes` in the text not to end it. */
export function hashesFor(text: string, quotes: string, least: number): string {
  let count = least;
  for (const [run] of text.matchAll(new RegExp(`${quotes}(?!")#*`, "g")))
    count = Math.max(count, run.length - quotes.length + 1);
  return "#".repeat(count);
}

export function markerEdits(bytes: Uint8Array, version: 1 | 2): ByteEdit[] {
  const from = bomLength(bytes);
  const marker = /^(\/-[ \t]*kdl-version[ \t]+)([12])(?![^\s;/])/.exec(byteString(bytes, from, from + 200));
  return marker && marker[2] !== `${version}` ? [replace(spanAt(from + marker[1]!.length, 1), `${version}`)] : [];
}

/** At one offset, insertions come first, in the order in which they were made. */
export const inOrder = (edits: readonly ByteEdit[]): ByteEdit[] =>
  edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
