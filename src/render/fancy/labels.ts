import type { Label } from "../../diagnostic/diagnostic.js";
import type { Row } from "../excerpt.js";
import { wrap } from "../text.js";
import type { Characters, Paint } from "../theme.js";

type Glyph = { text: string; paint: Paint } | undefined;

/** A message with less room than this beside its corner goes below it. */
const LEAST_ROOM = 18;

function draw(glyphs: readonly Glyph[]): string {
  let text = "";
  for (let at = 0; at < glyphs.length;) {
    const paint = glyphs[at]?.paint;
    let run = "";
    for (; at < glyphs.length && glyphs[at]?.paint === paint; at++) run += glyphs[at]?.text ?? " ";
    text += paint ? paint(run) : run;
  }
  return text;
}

/** The underlines of one row, and below them the messages, rightmost first so that no line crosses another. */
export function drawLabels(row: Row, room: number, characters: Characters, paintOf: (label: Label) => Paint): string[] {
  if (row.marks.length === 0) return [];
  const underline: Glyph[] = [];
  const hanging: { anchor: number; paint: Paint; message: string }[] = [];
  // Wider spans are drawn first, so that one inside another stays visible.
  for (const { column, width, label } of row.marks.toSorted((a, b) => b.width - a.width)) {
    const paint = paintOf(label);
    for (let at = column; at < column + width; at++) underline[at] = { text: characters.underline, paint };
    if (width === 0) underline[column] = { text: characters.pointer, paint };
    if (label.message) hanging.push({ anchor: column + Math.min(width >> 1, 8), paint, message: label.message });
  }
  for (const { anchor, paint } of hanging) {
    if (underline[anchor]?.text !== characters.pointer) underline[anchor] = { text: characters.anchor, paint };
  }

  const lines = [draw(underline)];
  hanging.sort((a, b) => a.anchor - b.anchor);
  for (let label = hanging.pop(); label; label = hanging.pop()) {
    const { anchor, paint, message } = label;
    const stems: Glyph[] = [];
    for (const other of hanging) stems[other.anchor] = { text: characters.vertical, paint: other.paint };
    const stemsTo = (column: number): string => draw(Array.from({ length: column }, (_, at) => stems[at]));
    const corner = stems[anchor] ? characters.branch : characters.bottomCorner;
    const lead = stemsTo(anchor) + paint(corner + characters.horizontal.repeat(2));
    const fitsBeside = room - anchor - 4 >= Math.min(LEAST_ROOM, message.length);
    const indent = fitsBeside
      ? anchor + 4
      : Math.max(0, room - Math.max(LEAST_ROOM, Math.min(message.length, room / 2) | 0));
    const text = wrap(message, room - indent);
    lines.push(fitsBeside ? `${lead} ${paint(text.shift()!)}` : stemsTo(anchor) + paint(characters.vertical));
    for (const line of text) lines.push(stemsTo(indent) + paint(line));
  }
  return lines;
}
