import { plural, type Report } from "../diagnostic/diagnostic.js";
import type { Sources } from "../diagnostic/resolve.js";
import { masksIn } from "../secrets/masks.js";
import { TAB } from "../source/bytes.js";
import { nameOf } from "../source/characters.js";
import { printable } from "../source/printable.js";
import { type Excerpt, excerptsOf, type Mark, type Row, rowsOf, textOfRow } from "./excerpt.js";
import type { Reporter, Style } from "./reporter.js";
import { describeSummary, joinLines } from "./text.js";

/** A screen reader spells out an escape, so each is given its name. */
function speak(text: string): string {
  return printable(text.replaceAll("\n", " "))
    .replace(/<U\+([\dA-F]{4,6})>/g, (_, hex: string) => `<${nameOf(parseInt(hex, 16))}>`)
    .replace(/<0x([\dA-F]{2})>/g, "<invalid byte $1>")
    .replaceAll("<CR>", "<carriage return>");
}

const sentence = (text: string): string => speak(text) + (/[.?!]$/.test(text) ? "" : ".");
const capitalised = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

function placeOf(mark: Mark, source: Excerpt["source"], { showSecrets }: Style): string {
  const { label, firstLine, lastLine, culprit } = mark;
  const { start, end } = label;
  if (culprit) return `At line ${firstLine}, the ${speak(culprit.name)} shown in the masked text`;
  const from = `line ${firstLine}, column ${start.column}`;
  // The last column would tell how long a secret is.
  if (
    !showSecrets &&
    masksIn(source, { start: Math.max(mark.start, source.lineStart(lastLine)), end: mark.end }).length > 0
  )
    return lastLine > firstLine ? `From ${from} to line ${lastLine}` : `From ${from}`;
  // A line end has no column of its own.
  const last = (end.line > lastLine ? source.position(source.line(lastLine).end) : end).column - 1;
  if (lastLine > firstLine) return `From ${from} to line ${lastLine}${last > 0 ? `, column ${last}` : ""}`;
  return last > start.column ? `At line ${firstLine}, columns ${start.column} to ${last}` : `At ${from}`;
}

function readRow(row: Row, { bytes }: Excerpt["source"]): string {
  const text = textOfRow(row, "", (cell) => (bytes[cell.start] === TAB && !cell.standIn ? "<tab>" : cell.text));
  const words = text.trimEnd();
  if (words === "") return `Line ${row.line} is blank.`;
  const spaces = row.cutRight ? 0 : text.length - words.length;
  const part =
    row.cutLeft || row.cutRight ? ", in part" : spaces > 0 ? `, with ${plural(spaces, "space")} at its end` : "";
  return `Line ${row.line} reads${part}: ${speak(words)}`;
}

export function narrateExcerpt(excerpt: Excerpt, style: Style): string[] {
  const { line, column } = excerpt.lead.start;
  const lines = [`In ${speak(excerpt.source.name)}, line ${line}, column ${column}.`];
  for (const shown of excerpt.lines) {
    for (const row of rowsOf(excerpt, shown, style.width, style)) lines.push(readRow(row, excerpt.source));
    for (const mark of excerpt.marks.filter((each) => each.lastLine === shown))
      lines.push(`${placeOf(mark, excerpt.source, style)}: ${sentence(mark.label.message || "marked")}`);
  }
  return lines;
}

function narrate(report: Report, sources: Sources, style: Style, isRelated: boolean): string[] {
  const kind = isRelated ? `Related ${report.severity}` : capitalised(report.severity);
  const lines = [
    `${speak([[kind, report.code].filter(Boolean).join(" "), report.name].filter(Boolean).join(", "))}: ${sentence(report.message)}`,
  ];
  for (const cause of report.causes ?? []) lines.push(`Caused by: ${sentence(cause)}`);
  const excerpts = excerptsOf(report, sources, style);
  if (excerpts.length === 0 && report.file) lines.push(`In ${speak(report.file)}.`);
  for (const excerpt of excerpts) lines.push(...narrateExcerpt(excerpt, style));
  if (report.help) lines.push(`Help: ${sentence(report.help)}`);
  if (report.url && style.urls) lines.push(`See ${printable(report.url)}`);
  for (const related of report.related ?? []) lines.push(...narrate(related, sources, style, true));
  return lines;
}

export const narrated = (style: Style): Reporter => ({
  report: (report, sources) => joinLines([...narrate(report, sources, style, false), ""]),
  end: (summary) => joinLines(describeSummary(summary)),
});
