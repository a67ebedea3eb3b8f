import type { Span } from "../source/span.js";
import type { Misreading } from "../syntax/audit.js";
import type { OpenFile } from "./file.js";
import { describeMisreading, withVerdicts } from "./misreading.js";
import type { Description, LintFile, Rule } from "./rule.js";
import type { ActiveRule } from "./settings.js";

/** A place that a rule has found, before it is put into words. */
export interface Finding {
  rule: Rule;
  detail: Span;
  severity: "error" | "warning";
  isSyntax: boolean;
  /** A comment can silence it. That holds for no syntax error, and for no flaw of such a comment. */
  isSuppressible: boolean;
  /** What a known loader makes of the line. If it is the detail too, the rule's `misreadings` word it. */
  misreading?: Pick<Misreading, "explain">;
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

export function describeFinding({ rule, detail, misreading }: Finding, file: LintFile): Description {
  if (!misreading) return rule.describe!(detail, file);
  if ("cause" in detail && "explain" in detail) return describeMisreading(detail as Misreading, rule, file);
  return withVerdicts(rule.describe!(detail, file), misreading.explain().verdicts);
}
