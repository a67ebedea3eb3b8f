import { byteSet, startsWith } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";

export type Word = Span & { text: string };

/** A comment that speaks to a linter. */
export interface Directive extends Span {
  tool: "voll-lint" | "dotenv-linter";
  verb: Word;
  names: Word[];
}

export const VERBS = ["disable-next-line", "disable", "enable"];

const MARKER = byteSet("#/* \t");
const LONGEST = 4000;

/** The directive in a comment. Text after ` -- ` is the author's reason. */
export function readDirective(bytes: Uint8Array, start: number, end: number): Directive | undefined {
  let at = start;
  while (at < end && MARKER[bytes[at]!] === 1) at++;
  if (!startsWith(bytes, at, "voll-lint") && !startsWith(bytes, at, "dotenv-linter:")) return undefined;
  const [text = ""] = byteString(bytes, at, Math.min(end, at + LONGEST)).split(/\s--(?:\s|$)|\*\//, 1);
  const lead = /^(?:voll-lint[ \t:-]+|dotenv-linter:)/.exec(text)?.[0];
  if (!lead) return undefined;
  const [verb, ...names] = Array.from(text.slice(lead.length).matchAll(/[^\s,]+/g), (word): Word => {
    const wordStart = at + lead.length + word.index;
    return { start: wordStart, end: wordStart + word[0].length, text: word[0] };
  });
  return verb && { start, end, tool: lead.startsWith("voll") ? "voll-lint" : "dotenv-linter", verb, names };
}

/** The `disable-next-line` comment that governs a line. Its span is the whole line above. */
export function directiveAbove(source: Source, line: number): Directive | undefined {
  const above = line > 1 ? source.line(line - 1) : undefined;
  const directive = above && readDirective(source.bytes, above.start, above.end);
  return directive?.verb.text === "disable-next-line" ? directive : undefined;
}
