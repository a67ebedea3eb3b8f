import { MASK } from "../source/printable.js";
import { type Source, TEXT_KINDS, type TextKind } from "../source/source.js";
import type { Cell, Row } from "./excerpt.js";
import type { Style } from "./reporter.js";
import type { Paint } from "./theme.js";

/** A run that starts under a mask, as a comment does at a `#` in a password, would tell of it by its colour. */
function carryAcrossMasks(kinds: (TextKind | undefined)[], cells: readonly Cell[], from: number): void {
  for (const { start, end, text } of cells) {
    if (text !== MASK) continue;
    const before = kinds[start - from - 1] ?? kinds[start - from];
    const last = kinds[end - from - 1];
    if (last && last !== before) for (let at = end - from; kinds[at] === last; at++) kinds[at] = before;
  }
}

/** The text of a row in its colours. A stand-in has its own, whatever it stands for. */
export function paintRow({ cells, cutLeft, cutRight }: Row, source: Source, style: Style): string {
  const { colors, characters } = style;
  const shown = { start: cells[0]?.start ?? 0, end: cells.at(-1)?.end ?? 0 };
  const wantsKinds = cells.length > 0 && TEXT_KINDS.some((kind) => colors[kind]);
  const kinds = wantsKinds ? (source.findKinds?.(shown) ?? style.findKinds?.(source, shown)) : undefined;
  if (kinds) carryAcrossMasks(kinds, cells, shown.start);
  const paintOf = (cell: Cell): Paint | undefined => {
    const kind = cell.standIn ? "standIn" : kinds?.[cell.start - shown.start];
    return kind && colors[kind];
  };
  let text = cutLeft ? characters.ellipsis : "";
  for (let at = 0; at < cells.length;) {
    const paint = paintOf(cells[at]!);
    let run = "";
    for (; at < cells.length && paintOf(cells[at]!) === paint; at++) run += cells[at]!.text;
    text += paint ? paint(run) : run;
  }
  return cutRight ? text + characters.ellipsis : text;
}
