import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { Rule } from "../lint/rule.js";
import { parseConfig } from "../project/config-file.js";
import { ConfigError } from "../project/failure.js";
import { withHelp } from "../render/text.js";
import type { Analysis } from "./analysis.js";

/** The mistakes in the settings of an open `voll-lint.voll`. Its syntax is checked like that of any VOLL file. */
export function configDiagnostics({ file, positions }: Analysis, rules: readonly Rule[]): Diagnostic[] {
  try {
    parseConfig(file.source.name, file.source.name, file.bytes, rules);
    return [];
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return error.problems
      .filter((problem) => problem.code === "config")
      .map((problem) => {
        const { start, end = start } = problem.labels![0]!;
        return {
          range: positions.range({ start, end }),
          severity: DiagnosticSeverity.Error,
          code: "config",
          source: "voll-lint",
          message: withHelp(problem),
        };
      });
  }
}
