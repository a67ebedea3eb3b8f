import type { Report } from "../../diagnostic/diagnostic.js";
import type { Sources } from "../../diagnostic/resolve.js";
import { printable } from "../../source/printable.js";
import { excerptsOf } from "../excerpt.js";
import type { Reporter, Style } from "../reporter.js";
import { describeSummary, joinLines, locationOf, titleOf, wrap } from "../text.js";
import { drawSnippet } from "./snippet.js";

const hyperlink = (text: string, url: string): string => `\x1b]8;;${printable(url)}\x1b\\${text}\x1b]8;;\x1b\\`;

function drawReport(report: Report, sources: Sources, style: Style): string[] {
  const { characters: glyph, colors, width } = style;
  const { severity, url, causes = [] } = report;
  const paint = colors[severity];
  /** Wrapped text after a lead of `leadWidth` columns, with `under` in the lead's place on later lines. */
  const hang = (lead: string, leadWidth: number, text: string, under = " ".repeat(leadWidth)): string[] =>
    wrap(text, width - leadWidth - 3).map((line, index) => `  ${index === 0 ? lead : under} ${line}`.trimEnd());

  const isLinked = url !== undefined && style.links;
  const title = paint(titleOf(report));
  const lines = [(isLinked ? hyperlink(title, url) : title) + (report.name ? `: ${printable(report.name)}` : "")];
  lines.push(...hang(paint(glyph[severity]), 1, report.message, causes.length > 0 ? paint(glyph.vertical) : " "));
  causes.forEach((cause, index) => {
    const isLast = index === causes.length - 1;
    const lead = paint((isLast ? glyph.bottomCorner : glyph.branch) + glyph.horizontal + glyph.arrow);
    lines.push(...hang(lead, 3, cause, isLast ? "   " : `${paint(glyph.vertical)}  `));
  });
  const excerpts = excerptsOf(report, sources, style);
  if (excerpts.length === 0 && report.file) lines.push(`  in ${colors.path(locationOf(report))}`);
  for (const excerpt of excerpts) lines.push(...drawSnippet(excerpt, severity, style));
  if (report.help) lines.push(...hang(colors.help("help:"), 5, report.help));
  if (url && style.urls && !isLinked) lines.push(`  ${colors.help("see:")} ${printable(url)}`);
  for (const related of report.related ?? []) {
    const [first, ...rest] = drawReport(related, sources, { ...style, width: Math.max(width - 2, 20) });
    lines.push("", `  related ${first}`, ...rest.map((line) => line && `  ${line}`));
  }
  return lines;
}

export const fancy = (style: Style): Reporter => ({
  report: (report, sources) => joinLines([...drawReport(report, sources, style), ""]),
  end: (summary) => {
    const [counts = "", ...fixes] = describeSummary(summary, style.colors);
    return joinLines([counts, ...fixes.flatMap((line) => wrap(line, style.width))]);
  },
});
