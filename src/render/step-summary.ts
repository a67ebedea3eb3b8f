import { plural } from "../diagnostic/diagnostic.js";
import { printable } from "../source/printable.js";
import type { Reporter, ReporterOptions } from "./reporter.js";
import { describeSummary, locationOf } from "./text.js";

/** Room that is kept for the closing sentences. */
const RESERVE = 400;
const TABLE_HEAD = "| | Place | Rule | Finding |\n|---|---|---|---|\n";

/** Entities keep a file's text from being read as Markdown, HTML, a link or a mention. */
function escape(text: string): string {
  return printable(text).replace(
    /[&<>|*[\]\\~$@`]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\./gi,
    (c) => `&#${c.charCodeAt(0)};`,
  );
}

const withCode = (text: string): string => escape(text).replace(/&#96;(.+?)&#96;/g, "<code>$1</code>");

/** A Markdown table for GitHub's job summary, of at most `room` bytes. */
export function stepSummary(
  { repositoryPath }: ReporterOptions,
  room: number,
): Reporter & { note(text: string): string } {
  let left = room - RESERVE;
  let isInTable = false;
  let omitted = 0;
  return {
    start: () => (room < RESERVE ? "" : "\n### voll-lint\n\n"),
    report(report) {
      if (omitted === 0) {
        const place = escape(locationOf({ ...report, file: repositoryPath(report.file ?? "") }));
        const finding = withCode(report.message) + (report.help ? `<br>${withCode(report.help)}` : "");
        const row = `${isInTable ? "" : TABLE_HEAD}| ${report.severity} | ${place} | ${escape(`${report.code} ${report.name}`)} | ${finding} |\n`;
        left -= Buffer.byteLength(row);
        if (left >= 0) {
          isInTable = true;
          return row;
        }
      }
      omitted++;
      return "";
    },
    note(text) {
      const paragraph = `\nNote: ${withCode(text)}\n\n`;
      left -= Buffer.byteLength(paragraph);
      isInTable = false;
      return left >= 0 ? paragraph : "";
    },
    end(summary) {
      const note = omitted > 0 ? [`${plural(omitted, "more finding")} did not fit here; see the log.`] : [];
      return room < RESERVE ? "" : `\n${[...note, ...describeSummary(summary)].join(" ")}\n`;
    },
  };
}
