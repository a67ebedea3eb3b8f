import { printable } from "../source/printable.js";
import type { Reporter } from "./reporter.js";
import { defuse, locationOf, titleOf } from "./text.js";

/** Every line is a finding, for editors and `grep`. So there is no summary and no colour. */
export const short = (): Reporter => ({
  report(report) {
    const line = `${locationOf(report)}: ${titleOf(report)}: ${printable(report.message)}\n`;
    // Each part is printable, so only the start of the line, or of a file's name, can still form a command.
    return /^[\w/.]/.test(report.file ?? "") ? line : defuse(line);
  },
  end: () => "",
});
