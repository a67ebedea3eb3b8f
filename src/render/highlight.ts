import { type Source, TEXT_KINDS, type TextKind } from "../source/source.js";
import type { Span } from "../source/span.js";
import { codePointAt, sequenceLength } from "../source/utf8.js";

/** A run of the text that a `Highlighter` was given, in UTF-16 units. `end` is exclusive. */
export interface Highlight {
  start: number;
  end: number;
  /** Any other name leaves the run plain, so a highlighter's own names can be passed on. */
  kind: TextKind | (string & {});
}

/** Says what a shown line holds. `place` is where `text` starts: of a very long line it is only the shown part. */
export type Highlighter = (
  text: string,
  place: { name: string; line: number; column: number },
) => Iterable<Highlight> | undefined;

const LONGEST_LINE = 4096;
/** Runs may nest, but a generator that never ends must not hang the report. */
const RUNS_PER_UNIT = 16;

function kindsByUnit(text: string, runs: () => Iterable<Highlight> | undefined): (TextKind | undefined)[] {
  const kinds = Array.from<TextKind | undefined>({ length: text.length });
  let left = RUNS_PER_UNIT * text.length;
  try {
    for (const { start, end, kind } of runs() ?? []) {
      const known = TEXT_KINDS.find((each) => each === kind);
      if (known && Number.isInteger(start) && Number.isInteger(end))
        kinds.fill(known, Math.max(start, 0), Math.max(end, 0));
      if (--left === 0) break;
    }
  } catch {
    // Lexers throw on broken text, which is what reports show. The report matters more than its colours.
  }
  return kinds;
}

/** The kind of each byte of `shown`. Only kinds are taken from the highlighter, so none of its text is ever printed. */
export function askHighlighter(highlight: Highlighter, source: Source, shown: Span): (TextKind | undefined)[] {
  const { bytes, name } = source;
  const whole = source.lineAround(shown.start);
  const { start, end } = whole.end - whole.start > LONGEST_LINE ? shown : whole;
  let text = "";
  const units: number[] = [];
  for (let at = start; at < end; at += sequenceLength(bytes, at) || 1) {
    const point = codePointAt(bytes, at);
    units[at - start] = text.length;
    text += point === -1 ? "\ufffd" : String.fromCodePoint(point);
  }
  const { line, column } = source.position(start);
  const kinds = kindsByUnit(text, () => highlight(text, { name, line, column }));
  return Array.from({ length: shown.end - shown.start }, (_, at) => kinds[units[shown.start + at - start] ?? -1]);
}
