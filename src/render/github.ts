import type { Report } from "../diagnostic/diagnostic.js";
import { printable } from "../source/printable.js";
import type { Reporter, ReporterOptions } from "./reporter.js";
import { reasonOf, withHelp } from "./text.js";

// These follow `escapeData` and `escapeProperty` in actions/toolkit, packages/core/src/command.ts.
const percent = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
const escapeData = (text: string): string => text.replace(/[%\r\n]/g, percent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, percent);

/** Makes each line printable, and leaves the line breaks to the escapes above. */
const printableLines = (text: string): string => text.replace(/[^\r\n]+/g, printable);

const COMMANDS = { error: "error", warning: "warning", advice: "notice" };

/** The workflow commands alone. The readable report that goes with them is another reporter's. */
export const github = ({ repositoryPath }: ReporterOptions): Reporter => {
  const commandFor = (report: Report, title: string): string => {
    const { start, end } = report;
    const isOnOneLine = start && end && start.line === end.line;
    const properties = {
      title,
      file: report.file && repositoryPath(report.file),
      line: start?.line,
      endLine: end?.line,
      // Columns may be sent only for a single line, and the last one is inclusive.
      col: isOnOneLine && start.column,
      endColumn: isOnOneLine && Math.max(start.column, end.column - 1),
    };
    const list = Object.entries(properties).flatMap(([name, value]) =>
      value ? [`${name}=${escapeProperty(printableLines(String(value)))}`] : [],
    );
    return `::${COMMANDS[report.severity]} ${list.join(",")}::${escapeData(printableLines(withHelp(report)))}\n`;
  };
  return {
    report: (report) => commandFor(report, [report.code, report.name].filter(Boolean).join(" ")),
    end: ({ failures = [] }) =>
      failures
        .map((failure) => commandFor({ ...failure, severity: "error", message: reasonOf(failure) }, "voll-lint failed"))
        .join(""),
  };
};
