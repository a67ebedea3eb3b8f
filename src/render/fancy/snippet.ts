import type { Label, Severity } from "../../diagnostic/diagnostic.js";
import { type Excerpt, type Mark, rowsOf } from "../excerpt.js";
import { paintRow } from "../paint.js";
import type { Style } from "../reporter.js";
import { locationOf, wrap } from "../text.js";
import type { Paint } from "../theme.js";
import { drawLabels } from "./labels.js";

/** One framed excerpt. Each span over several lines has a lane of its own between the gutter and the text. */
export function drawSnippet(excerpt: Excerpt, severity: Severity, style: Style): string[] {
  const { characters: glyph, colors } = style;
  const paintOf = (label: Label): Paint => (label.primary ? colors[severity] : colors.secondary);
  const lanes = excerpt.marks.filter((mark) => mark.lastLine > mark.firstLine);
  const open = new Set<Mark>();
  const digits = String(excerpt.lines.at(-1)).length;
  const room = Math.max(style.width - digits - 4 - (lanes.length > 0 ? lanes.length + 3 : 0), 10);
  const indent = " ".repeat(digits + 2);

  /** `turns` gives the corner of each lane that starts or ends in this row, and `tip` finishes the line from it. */
  function drawLanes(turns: (lane: Mark) => string | undefined = () => undefined, tip = ""): string {
    if (lanes.length === 0) return "";
    let reaching: Paint | undefined;
    let text = "";
    for (const lane of lanes) {
      const turn = turns(lane);
      const paint = paintOf(lane.label);
      if (turn) reaching = paint;
      text += turn ? paint(turn) : open.has(lane) ? paint(glyph.vertical) : reaching ? reaching(glyph.horizontal) : " ";
    }
    return `${text}${reaching ? reaching(glyph.horizontal + tip) : "  "} `;
  }

  const besideMargin = (text: string): string => `${indent}${colors.gutter(glyph.margin)} ${text}`;
  const place = colors.path(locationOf({ file: excerpt.source.name, start: excerpt.lead.start }));
  const lines = [indent + colors.gutter(`${glyph.topCorner}${glyph.horizontal}[`) + place + colors.gutter("]")];
  let previous = excerpt.lines[0]!;
  for (const line of excerpt.lines) {
    if (line > previous + 1) lines.push(`${indent}${colors.gutter(glyph.gap)} ${drawLanes()}`.trimEnd());
    previous = line;
    for (const row of rowsOf(excerpt, line, room, style)) {
      const turns = (lane: Mark): string | undefined =>
        lane.firstLine === line && !open.has(lane)
          ? glyph.topCorner
          : lane.lastLine === line
            ? glyph.branch
            : undefined;
      const text = drawLanes(turns, glyph.arrow) + paintRow(row, excerpt.source, style);
      lines.push(` ${colors.gutter(`${String(line).padStart(digits)} ${glyph.vertical}`)}${text && ` ${text}`}`);
      for (const lane of lanes) if (lane.firstLine === line) open.add(lane);
      for (const labels of drawLabels(row, room, glyph, paintOf)) lines.push(besideMargin(drawLanes() + labels));
    }
    for (const ending of lanes.filter((lane) => lane.lastLine === line).toReversed()) {
      open.delete(ending);
      wrap(ending.label.message, room).forEach((text, index) => {
        const corner = drawLanes(
          (lane) => (lane === ending && index === 0 ? glyph.bottomCorner : undefined),
          glyph.horizontal,
        );
        lines.push(besideMargin(corner + paintOf(ending.label)(text)).trimEnd());
      });
    }
  }
  lines.push(indent + colors.gutter(glyph.bottomCorner + glyph.horizontal.repeat(4)));
  return lines;
}
