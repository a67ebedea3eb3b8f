import { plural } from "../diagnostic/diagnostic.js";
import { printable } from "../source/printable.js";
import type { Reporter, ReporterOptions } from "./reporter.js";
import { describeSummary, locationOf, reasonOf } from "./text.js";

/** Room that is kept for the closing sentences. */
const RESERVE = 400;
/** Room that findings leave for the reasons of a failure. */
const FAILURE_RESERVE = 4000;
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
  /** Whether a text fits, in which case it takes its room. */
  const takes = (text: string): boolean => {
    const size = Buffer.byteLength(text);
    if (size > left - FAILURE_RESERVE) return false;
    left -= size;
    return true;
  };
  let isInTable = false;
  let omitted = 0;
  return {
    start: () => (room < RESERVE ? "" : "\n### voll-lint\n\n"),
    report(report) {
      if (omitted === 0) {
        const place = escape(locationOf({ ...report, file: repositoryPath(report.file ?? "") }));
        const finding = withCode(report.message) + (report.help ? `<br>${withCode(report.help)}` : "");
        const row = `${isInTable ? "" : TABLE_HEAD}| ${report.severity} | ${place} | ${escape(`${report.code} ${report.name}`)} | ${finding} |\n`;
        if (takes(row)) {
          isInTable = true;
          return row;
        }
      }
      omitted++;
      return "";
    },
    note(text) {
      const paragraph = `\nNote: ${withCode(text)}\n\n`;
      if (!takes(paragraph)) return "";
      isInTable = false;
      return paragraph;
    },
    end(summary) {
      const note = omitted > 0 ? [`${plural(omitted, "more finding")} did not fit here; see the log.`] : [];
      let reasons = "";
      for (const failure of summary.failures ?? []) {
        const place = failure.file ? `${escape(locationOf({ ...failure, file: repositoryPath(failure.file) }))}: ` : "";
        const item = `\n- ${place}${withCode(reasonOf(failure))}${failure.help ? `<br>${withCode(failure.help)}` : ""}`;
        if (Buffer.byteLength(reasons + item) > left) {
          reasons += "\n- See the log for the rest.";
          break;
        }
        reasons += item;
      }
      return room < RESERVE
        ? ""
        : `\n${[...note, ...describeSummary(summary)].join(" ")}\n${reasons && `${reasons}\n`}`;
    },
  };
}
