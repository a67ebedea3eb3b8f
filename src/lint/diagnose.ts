import type { Diagnostic, Label, Report } from "../diagnostic/diagnostic.js";
import type { OpenFile } from "./file.js";
import { describeFinding, type Finding } from "./finding.js";
import type { Description, LintFile, VerifiedDescription } from "./rule.js";
import { FixVerifier } from "./verify.js";

/** A wording with no fix, for a caller that cannot verify one. */
export function withoutFix({ message, label, labels, help, fix }: Description, file: LintFile): VerifiedDescription {
  return {
    message,
    label,
    labels,
    help: typeof help === "function" ? help(file.fixedLine(fix!.edits)) : help,
    fix: undefined,
  };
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
      const { message, label, labels } = description;
      const isOffered = fix.safe || !file.options.safeOnly;
      return {
        message,
        label,
        labels,
        help: showsLine ? help(file.fixedLine(fix.edits)) : help,
        fix: isOffered ? fix : undefined,
      };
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
  const start = source.position(detail.start);
  const end = source.position(detail.end);
  const labels: Label[] = [{ message: description.label, primary: true, start, end }];
  for (const label of description.labels ?? []) {
    const { message, source: other } = label;
    const [from, to] = [(other ?? source).position(label.start), (other ?? source).position(label.end)];
    labels.push(
      other
        ? { message, primary: false, file: other.name, start: from, end: to }
        : { message, primary: false, start: from, end: to },
    );
  }
  // Fields are added in their order, since a spread would cost more than all the rest.
  const message = messageOf(finding, description, file);
  const diagnostic = { file: source.name, code: rule.code, name: rule.name, severity, message } as Diagnostic;
  if (help !== undefined) diagnostic.help = help;
  if (rule.url !== undefined) diagnostic.url = rule.url;
  diagnostic.start = start;
  diagnostic.end = end;
  diagnostic.labels = labels;
  if (fix) {
    const edits = fix.edits.map((edit) => ({
      start: source.position(edit.start),
      end: source.position(edit.end),
      text: edit.text,
    }));
    diagnostic.fix = { message: fix.message, safe: fix.safe, edits };
  }
  return diagnostic;
}

export function* diagnose(file: OpenFile, findings: Iterable<Finding>): Generator<Diagnostic> {
  const describe = createDescriber(file);
  for (const finding of findings) yield toDiagnostic(finding, describe(finding), file);
}

/** A finding's place and message, with no help, labels or fix. That spares it most of its cost. */
export function toBriefReport(finding: Finding, file: OpenFile): Report {
  const { rule, detail, severity } = finding;
  const message = messageOf(finding, describeFinding(finding, file), file);
  const { source } = file;
  return { file: source.name, code: rule.code, severity, message, start: source.position(detail.start), labels: [] };
}
