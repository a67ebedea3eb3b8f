import { diffArrays } from "diff";
import { masksAcross, wordsOf } from "../secrets/carried.js";
import { masksIn } from "../secrets/masks.js";
import { CR, LF } from "../source/bytes.js";
import { joinPieces, printable, split } from "../source/printable.js";
import type { Source } from "../source/source.js";
import { mergeSpans, type Span } from "../source/span.js";
import { byteString, characterStart } from "../source/utf8.js";
import type { Style } from "./reporter.js";
import { defuse } from "./text.js";

const CONTEXT = 3;
/** The search for the shortest diff is quadratic in its length. Past this, lines are paired by position. */
const MAX_EDITS = 1000;
const LONGEST_LINE = 20_000;

/** A run of lines that differs, as ranges of indexes into the old and the new lines. */
interface Change {
  from: number;
  to: number;
  newFrom: number;
  newTo: number;
}

function linesOf(source: Source): string[] {
  const lines: string[] = [];
  for (let line = 1; line <= source.lineCount; line++)
    lines.push(byteString(source.bytes, source.lineStart(line), source.lineStart(line + 1)));
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

function changesBetween(before: string[], after: string[]): Change[] {
  const changes: Change[] = [];
  let from = 0;
  let newFrom = 0;
  const advance = (removed: number, added: number, differs: boolean): void => {
    const last = changes.at(-1);
    const change = { from, to: (from += removed), newFrom, newTo: (newFrom += added) };
    if (!differs) return;
    if (last?.to === change.from && last.newTo === change.newFrom) Object.assign(last, { to: from, newTo: newFrom });
    else changes.push(change);
  };
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  for (const { added, removed, count } of parts ?? [])
    advance(added ? 0 : count, removed ? 0 : count, added || removed);
  while (from < before.length || newFrom < after.length) {
    advance(from < before.length ? 1 : 0, newFrom < after.length ? 1 : 0, before[from] !== after[newFrom]);
  }
  return changes;
}

function showLine(source: Source, index: number, sign: string, masks: Span[], style: Style, showsCr: boolean): string {
  const { bytes } = source;
  const start = source.lineStart(index + 1);
  const next = source.lineStart(index + 2);
  const { end } = source.line(index + 1);
  const cut = end - start > LONGEST_LINE ? characterStart(bytes, start + LONGEST_LINE) : end;
  const text = sign + joinPieces(split(bytes, { start, end: cut }, masks)) + (cut < end ? "..." : "");
  const painted = sign === "-" ? style.colors.error(text) : sign === "+" ? style.colors.success(text) : text;
  if (end === next) return `${painted}\n\\ No newline at end of file\n`;
  return painted + (bytes[end] === CR && bytes[end + 1] === LF ? (showsCr ? "<CR>\n" : "\r\n") : "\n");
}

/** The masks of lines by their indexes. What either side of a fix hides, both do. */
interface Masks {
  removed(index: number): Span[];
  added(index: number): Span[];
  kept(index: number, newIndex: number): Span[];
}

const NO_MASKS: Masks = { removed: () => [], added: () => [], kept: () => [] };

function* lineNumbers(ranges: readonly (readonly [number, number])[]): Generator<number> {
  for (const [from, to] of ranges) for (let index = from; index < to; index++) yield index + 1;
}

function masksOf(before: Source, after: Source, changes: readonly Change[]): Masks {
  const old = wordsOf(before, lineNumbers(changes.map(({ from, to }) => [from, to])));
  const fresh = wordsOf(after, lineNumbers(changes.map(({ newFrom, newTo }) => [newFrom, newTo])));
  return {
    removed: (index) => masksAcross(before, index + 1, old, fresh),
    added: (index) => masksAcross(after, index + 1, fresh, old),
    kept(index, newIndex) {
      const [here, there] = [before.line(index + 1), after.line(newIndex + 1)];
      const shift = here.start - there.start;
      const later = masksIn(after, there).map(({ start, end }) => ({ start: start + shift, end: end + shift }));
      return mergeSpans(masksIn(before, here).concat(later));
    },
  };
}

/** A unified diff. With secrets shown, and nothing to escape, `git apply` takes it. */
export function* drawDiff(before: Source, after: Source, style: Style): Generator<string> {
  const name = printable(before.name);
  yield defuse(`${style.colors.path(`--- a/${name}`)}\n${style.colors.path(`+++ b/${name}`)}\n`);
  const old = linesOf(before);
  const changes = changesBetween(old, linesOf(after));
  const showsCr = before.bytes.includes(CR) && !after.bytes.includes(CR) && !style.showSecrets;
  const masks = style.showSecrets ? NO_MASKS : masksOf(before, after, changes);
  const show = (source: Source, index: number, sign: string, hidden: Span[]): string =>
    defuse(showLine(source, index, sign, hidden, style, showsCr));
  for (let first = 0, last = 0; first < changes.length; first = ++last) {
    while (last + 1 < changes.length && changes[last + 1]!.from - changes[last]!.to <= 2 * CONTEXT) last++;
    const [head, tail] = [changes[first]!, changes[last]!];
    const above = Math.min(CONTEXT, head.from);
    const below = Math.min(CONTEXT, old.length - tail.to);
    const range = (from: number, to: number): string =>
      `${from - above + (to + below > from - above ? 1 : 0)},${to + below - from + above}`;
    yield `${style.colors.help(`@@ -${range(head.from, tail.to)} +${range(head.newFrom, tail.newTo)} @@`)}\n`;
    let at = head.from - above;
    for (const change of changes.slice(first, last + 1)) {
      for (; at < change.from; at++) yield show(before, at, " ", masks.kept(at, at + change.newFrom - change.from));
      for (; at < change.to; at++) yield show(before, at, "-", masks.removed(at));
      for (let index = change.newFrom; index < change.newTo; index++) yield show(after, index, "+", masks.added(index));
    }
    for (; at < tail.to + below; at++) yield show(before, at, " ", masks.kept(at, at + tail.newTo - tail.to));
  }
}
