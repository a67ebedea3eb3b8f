import { DiagnosticError } from "../diagnostic/error.js";
import { resolve } from "../diagnostic/resolve.js";
import { ConfigError } from "../project/failure.js";
import { fancy } from "../render/fancy/index.js";
import { narrated } from "../render/narrated.js";
import type { Format } from "../render/reporter.js";
import { Output } from "./output.js";
import { readableFormat, type StyleFlags, styleFor } from "./terminal.js";

export const EXIT = { clean: 0, findings: 1, trouble: 2 } as const;

/** Reports trouble with the run on standard error, in the style of a finding and never as a stack trace. */
export async function reportTrouble(errors: Iterable<unknown>, flags: StyleFlags & { format?: Format }): Promise<void> {
  const output = Output.standard(2);
  const format = flags.format === "narrated" || flags.format === "fancy" ? flags.format : readableFormat();
  const reporter = (format === "narrated" ? narrated : fancy)(await styleFor(flags, output));
  for (const error of errors) {
    const unexpected = { message: "voll-lint failed unexpectedly", help: "this is a bug in voll-lint", cause: error };
    for (const problem of error instanceof ConfigError
      ? error.problems
      : [error instanceof DiagnosticError ? error : unexpected]) {
      const { report, sources } = resolve(problem);
      output.write(reporter.report(report, sources));
    }
  }
  output.flush();
}
