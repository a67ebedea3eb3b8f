import type { Diagnostic, Label } from "../diagnostic/diagnostic.js";
import type { Source } from "../source/source.js";
import type { Position, Span } from "../source/span.js";
import type { Finding } from "./check.js";
import type { OpenFile } from "./file.js";
import { KeyGuard } from "./key-guard.js";
import type { LintFile, Wording } from "./rule.js";

/** Words the findings of one file, which must come in file order. */
export function createDescriber(file: OpenFile): (finding: Finding) => Wording {
  const guard = new KeyGuard(file);
  return ({ rule, detail }) => {
    const wording = rule.describe(detail, file);
    if (wording.fix?.edits.length === 0) wording.fix = undefined;
    if (wording.fix && !guard.allows(wording.fix.edits, rule.name)) {
      wording.fix = undefined;
      if (wording.help) wording.help += " (mind that the file may have that key already)";
    }
    if (wording.fix && detail.start > 0 && detail.start < file.doubtfulUntil) wording.fix.safe = false;
    return wording;
  };
}

function place(source: Source, { start, end }: Span): { start: Position; end: Position } {
  return { start: source.position(start), end: source.position(end) };
}

/** A KDL error names the version that it is an error in. */
export function messageOf({ isSyntax, rule }: Finding, { message }: Wording, { dialect }: LintFile): string {
  return isSyntax && dialect.kdlVersion && rule.name !== "invalid-utf8" && !message.includes(dialect.title)
    ? `${message} (read as ${dialect.title})`
    : message;
}

export function toDiagnostic(finding: Finding, wording: Wording, file: LintFile): Diagnostic {
  const { source } = file;
  const { rule, detail, severity } = finding;
  const { help, fix } = wording;
  const primary = place(source, detail);
  const labels: Label[] = [{ message: wording.label, primary: true, ...primary }];
  for (const label of wording.labels ?? []) {
    const other = label.source && { file: label.source.name };
    labels.push({ message: label.message, primary: false, ...other, ...place(label.source ?? source, label) });
  }
  return {
    file: source.name,
    code: rule.code,
    name: rule.name,
    severity,
    message: messageOf(finding, wording, file),
    ...(help !== undefined && { help }),
    ...(rule.url !== undefined && { url: rule.url }),
    ...primary,
    labels,
    ...(fix && {
      fix: {
        message: fix.message,
        safe: fix.safe,
        edits: fix.edits.map((edit) => ({ ...place(source, edit), text: edit.text })),
      },
    }),
  };
}

export function* diagnose(file: OpenFile, findings: Iterable<Finding>): Generator<Diagnostic> {
  const describe = createDescriber(file);
  for (const finding of findings) yield toDiagnostic(finding, describe(finding), file);
}
