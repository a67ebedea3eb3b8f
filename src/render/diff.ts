import { spanAt } from "../source/span.js";
import { masksIn } from "../source/masks.js";
import { diffArrays } from "diff";
import { skipBlanks, CR, LF } from "../source/bytes.js";
import { MASK, joinPieces, piecesOf, printable } from "../source/printable.js";
import type { Source } from "../source/source.js";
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

function showLine(source: Source, index: number, sign: string, style: Style, showsCr: boolean): string {
  const { bytes } = source;
  const start = source.lineStart(index + 1);
  const next = source.lineStart(index + 2);
  const { end } = source.line(index + 1);
  const cut = end - start > LONGEST_LINE ? characterStart(bytes, start + LONGEST_LINE) : end;
  const text = sign + joinPieces(piecesOf(source, { start, end: cut }, style.showSecrets)) + (cut < end ? "..." : "");
  const painted = sign === "-" ? style.colors.error(text) : sign === "+" ? style.colors.success(text) : text;
  if (end === next) return `${painted}\n\\ No newline at end of file\n`;
  return painted + (bytes[end] === CR && bytes[end + 1] === LF ? (showsCr ? "<CR>\n" : "\r\n") : "\n");
}

/** Whether a line is hidden from its start, as the later lines of a secret are. */
function isWhollyMasked(source: Source, index: number): boolean {
  const { start, end } = source.line(index + 1);
  return masksIn(source, spanAt(skipBlanks(source.bytes, start, end), 1)).length > 0;
}

/** A unified diff. With secrets shown, and nothing to escape, `git apply` takes it. */
export function* drawDiff(before: Source, after: Source, style: Style): Generator<string> {
  const name = printable(before.name);
  yield defuse(`${style.colors.path(`--- a/${name}`)}\n${style.colors.path(`+++ b/${name}`)}\n`);
  const old = linesOf(before);
  const changes = changesBetween(old, linesOf(after));
  const showsCr = before.bytes.includes(CR) && !after.bytes.includes(CR) && !style.showSecrets;
  const show = (source: Source, index: number, sign: string): string =>
    defuse(showLine(source, index, sign, style, showsCr));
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
      for (; at < change.from; at++) yield show(before, at, " ");
      // A fix can make such a line pass for an entry of its own, which no mask would then cover.
      let heldSecret = false;
      for (; at < change.to; at++) {
        heldSecret ||= !style.showSecrets && isWhollyMasked(before, at);
        yield show(before, at, "-");
      }
      for (let index = change.newFrom; index < change.newTo; index++)
        yield heldSecret ? `${style.colors.success(`+${MASK}`)}\n` : show(after, index, "+");
    }
    for (; at < tail.to + below; at++) yield show(before, at, " ");
  }
}
