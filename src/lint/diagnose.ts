import type { Diagnostic, Label } from "../diagnostic/diagnostic.js";
import type { Source } from "../source/source.js";
import type { Position, Span } from "../source/span.js";
import type { OpenFile } from "./file.js";
import { describeFinding, type Finding } from "./finding.js";
import type { Description, LintFile, VerifiedDescription } from "./rule.js";
import { FixVerifier } from "./verify.js";

/** A wording with no fix, for a caller that cannot verify one. */
export function withoutFix({ help, fix, ...rest }: Description, file: LintFile): VerifiedDescription {
  return { ...rest, help: typeof help === "function" ? help(file.fixedLine(fix!.edits)) : help };
}

/** Words the findings of one file, which must come in file order. */
export function createDescriber(file: OpenFile): (finding: Finding) => VerifiedDescription {
  let verifier: FixVerifier | undefined;
  let lastDoubt: string | undefined;
  return (finding) => {
    const description = describeFinding(finding, file);
    const { help, fix: proposed } = description;
    if (!proposed?.edits.length) return withoutFix(description, file);
    const showsLine = typeof help === "function";
    const verdict = (verifier ??= new FixVerifier(file)).verify(finding, proposed, showsLine);
    const { fix } = verdict;
    if (fix) {
      const shown = withoutFix({ ...description, fix }, file);
      return fix.safe || !file.options.safeOnly ? { ...shown, fix } : shown;
    }
    // A line that stays wrong is not shown.
    if ("flaw" in verdict && verdict.flaw === "stays-wrong")
      return { ...description, help: showsLine ? `${proposed.message}, and check the rest of the line` : help, fix };
    const plain = withoutFix(description, file);
    const withRemark = (remark: string): VerifiedDescription => ({
      ...plain,
      help: plain.help ? `${plain.help} (${remark})` : remark,
    });
    if (!("doubt" in verdict)) return withRemark("mind that the file may have that key already");
    if (verdict.doubt === lastDoubt) return plain;
    lastDoubt = verdict.doubt;
    return withRemark(`no fix is offered here or below, since ${verdict.doubt}`);
  };
}

function place(source: Source, { start, end }: Span): { start: Position; end: Position } {
  return { start: source.position(start), end: source.position(end) };
}

/** An error names the version that it is an error in. */
export function messageOf({ isSyntax, rule }: Finding, { message }: Description, { dialect }: LintFile): string {
  return isSyntax && dialect.version && rule.subject !== "invalid-utf8" && !message.includes(dialect.title)
    ? `${message} (read as ${dialect.title})`
    : message;
}

export function toDiagnostic(finding: Finding, description: VerifiedDescription, file: LintFile): Diagnostic {
  const { source } = file;
  const { rule, detail, severity } = finding;
  const { help, fix } = description;
  const primary = place(source, detail);
  const labels: Label[] = [{ message: description.label, primary: true, ...primary }];
  for (const label of description.labels ?? []) {
    const other = label.source && { file: label.source.name };
    labels.push({ message: label.message, primary: false, ...other, ...place(label.source ?? source, label) });
  }
  return {
    file: source.name,
    code: rule.code,
    name: rule.name,
    severity,
    message: messageOf(finding, description, file),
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
