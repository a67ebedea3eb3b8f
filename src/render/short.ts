import { printable } from "../source/printable.js";
import type { Reporter } from "./reporter.js";
import { joinLines, locationOf, titleOf } from "./text.js";

/** Every line is a finding, for editors and `grep`. So there is no summary and no colour. */
export const short = (): Reporter => ({
  report: (report) => joinLines([`${locationOf(report)}: ${titleOf(report)}: ${printable(report.message)}`]),
  end: () => "",
});
