import { codeFrameColumns } from "@babel/code-frame";
import type { Report } from "../diagnostic/diagnostic.js";
import { printable } from "../source/printable.js";
import { type Excerpt, excerptsOf, type Mark, rowsOf, textOfRow } from "./excerpt.js";
import { paintRow } from "./paint.js";
import type { Reporter, Style } from "./reporter.js";
import { describeSummary, joinLines, locationOf, titleOf } from "./text.js";
import { widthOf } from "./width.js";

/**
 * The library splits all of its input on every call, and takes every character for one column. So it gets only the
 * lines to show, already printable, with the marked one as a stand-in that is as long as the real one is wide.
 */
function drawFrame(excerpt: Excerpt, mark: Mark, report: Report, style: Style): string[] {
  const { firstLine, label } = mark;
  const onOneLine = { ...excerpt, marks: [{ ...mark, lastLine: firstLine, end: mark.culprit?.end ?? mark.end }] };
  const numbers = excerpt.lines.filter((line) => Math.abs(line - firstLine) <= style.context);
  const rows = numbers.map((line) => rowsOf(onOneLine, line, Math.max(style.width - 12, 10), style)[0]!);
  const texts = rows.map((row) => paintRow(row, excerpt.source, style));
  const index = numbers.indexOf(firstLine);
  const { column, width } = rows[index]!.marks[0]!;
  const standIn = "x".repeat(Math.max(widthOf(textOfRow(rows[index]!, style.characters.ellipsis)), column + 1));
  const options = {
    highlightCode: false,
    startLine: numbers[0]!,
    linesAbove: index,
    linesBelow: numbers.length - index - 1,
    message: printable(label.message),
  };
  const location = {
    start: { line: firstLine, column: column + 1 },
    end: { line: firstLine, column: column + 1 + width },
  };
  const lines = codeFrameColumns(texts.with(index, standIn).join("\n"), location, options).split("\n");
  const paint = label.primary ? style.colors[report.severity] : style.colors.secondary;
  lines[index] = paint(">") + lines[index]!.slice(1, -standIn.length) + texts[index];
  lines[index + 1] = lines[index + 1]!.replace(/\^.*/, (marker) => paint(marker));
  return lines;
}

export const frame = (style: Style): Reporter => ({
  report(report, sources) {
    const { colors } = style;
    const lines = [
      `${colors.path(locationOf(report))}: ${colors[report.severity](titleOf(report))}: ${printable(report.message)}`,
    ];
    for (const excerpt of excerptsOf(report, sources, style)) {
      for (const mark of excerpt.marks.toSorted((a, b) => Number(b.label.primary) - Number(a.label.primary))) {
        if (!mark.label.primary) lines.push(`  ${locationOf({ file: excerpt.source.name, start: mark.label.start })}:`);
        lines.push(...drawFrame(excerpt, mark, report, style));
      }
    }
    if (report.help) lines.push(`  ${colors.help("help:")} ${printable(report.help)}`);
    return joinLines([...lines, ""]);
  },
  end: (summary) => joinLines(describeSummary(summary, style.colors)),
});
