import type { Report } from "../diagnostic/diagnostic.js";
import { printable } from "../source/printable.js";
import { ByteWriter } from "./byte-writer.js";
import type { Reporter } from "./reporter.js";
import { joinLines, locationOf, titleOf } from "./text.js";

/** Every line is a finding, for editors and `grep`. So there is no summary and no colour. */
export function short(): Reporter {
  const writer = new ByteWriter();
  const lineOf: Reporter["report"] = (report) =>
    joinLines([`${locationOf(report)}: ${titleOf(report)}: ${printable(report.message)}`]);

  /** The same line, where nothing in it needs an escape. */
  function writePlain({ file, start, severity, code, message }: Report): boolean {
    if (!file || !start || !code || file.includes(":") || !writer.plain(file)) return false;
    writer.number(":", start.line);
    writer.number(":", start.column);
    writer.mark(": ");
    writer.mark(severity);
    writer.mark("[");
    if (!writer.plain(code)) return false;
    writer.mark("]: ");
    if (!writer.plain(message)) return false;
    writer.mark("\n");
    return true;
  }

  return {
    report: lineOf,
    reportBytes(report, sources) {
      const { length } = writer;
      if (writePlain(report)) return writer;
      writer.length = length;
      writer.text(lineOf(report, sources));
      return writer;
    },
    end: () => "",
  };
}
