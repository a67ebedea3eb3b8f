import type { Span } from "../source/span.js";
import { isFatal, type Misreading } from "../syntax/misreading.js";
import type { OpenFile } from "./file.js";
import { describeMisreading, withVerdicts } from "./misreading.js";
import type { Description, Rule } from "./rule.js";
import type { ActiveRule } from "./settings.js";

/** A place that a rule has found, before it is put into words. */
export interface Finding {
  rule: Rule;
  detail: Span;
  severity: "error" | "warning";
  isSyntax: boolean;
  /** A comment can silence it. That holds for no syntax error, and for no flaw of such a comment. */
  isSuppressible: boolean;
  /** What the readers make of the line. If it is the detail too, the rule's `misreadings` word it. */
  misreading?: Misreading | undefined;
}

export type Origin = "parser" | "rule" | "comment";

export function findingOf(
  { rule, level, isChosen }: ActiveRule,
  detail: Span,
  file: OpenFile,
  origin: Origin,
): Finding {
  const isTolerated = rule.isTolerated?.(detail) === true;
  const severity = level === "error" && (isChosen || !isTolerated) ? "error" : "warning";
  const isSyntax = origin === "parser" && !isTolerated && rule.levels[file.dialect.family] === "error";
  return { rule, detail, severity, isSyntax, isSuppressible: !isSyntax && origin !== "comment" };
}

/** A named reader that refuses the file or loses a key makes an error of a finding, unless the user has set its level. */
export function withMisreading(finding: Finding, { isChosen }: ActiveRule, misreading: Misreading): Finding {
  finding.misreading = misreading;
  if (!isChosen && misreading.verdicts.some(isFatal)) finding.severity = "error";
  return finding;
}

export function describeFinding({ rule, detail, misreading }: Finding, file: OpenFile): Description {
  if (misreading === detail) return describeMisreading(misreading, rule.misreadings![misreading.cause]!, file);
  const description = rule.describe!(detail, file);
  return misreading ? withVerdicts(description, misreading, file) : description;
}
