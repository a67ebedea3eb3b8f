import { BACKSLASH, SPACE } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import type { Dialect } from "../dialect.js";
import { visitTokens } from "../tokens.js";

const SAMPLES = 500;
const ENOUGH = Symbol("enough samples");

/** The commonest step from a line that opens a block to the first line in it; else that of a comment or a continuation. */
export function ownIndent(bytes: Uint8Array, dialect: Dialect): string | undefined {
  const votes = new Map<string, number>();
  let samples = 0;
  let fallback: string | undefined;
  let lineStart = 0;
  let above = "";
  let aboveStart = 0;
  let opened = 0;
  let continues = false;
  let isContinued = false;
  try {
    visitTokens(bytes, dialect, (kind, start, end) => {
      if (kind === "newline" || kind === "mark") lineStart = end;
      if (kind === "newline" || kind === "mark" || kind === "space") return;
      if (lineStart !== -1) {
        const [indent] = /^[ \t]*/.exec(byteString(bytes, lineStart, start))!;
        const step = indent.startsWith(above) ? indent.slice(above.length) : "";
        // A continued line below a token of the line above is aligned, and not indented.
        const below = aboveStart + step.length;
        const isHanging = step !== "\t" && bytes[below - 1] === SPACE && bytes[below] !== BACKSLASH;
        if (!isContinued && (continues ? !isHanging : opened > 0) && /^(?:\t| {2}| {4})$/.test(step)) fallback ??= step;
        if (kind === "comment") return;
        if (!continues && opened > 0 && !isContinued && kind !== "close" && /^(?:\t| {1,16})$/.test(step)) {
          votes.set(step, (votes.get(step) ?? 0) + 1);
          if (++samples === SAMPLES) throw ENOUGH;
        }
        above = indent;
        aboveStart = start;
        isContinued = continues;
        opened = 0;
        lineStart = -1;
      }
      if (kind === "open") opened++;
      else if (kind === "close" && opened > 0) opened--;
      if (kind !== "comment") continues = kind === "continuation";
    });
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  return [...votes].toSorted((a, b) => b[1] - a[1])[0]?.[0] ?? fallback;
}
