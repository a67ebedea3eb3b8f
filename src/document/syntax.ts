import type { Diagnostic } from "../diagnostic/diagnostic.js";
import { toDiagnostic, withoutFix } from "../lint/diagnose.js";
import { OpenFile } from "../lint/file.js";
import { describeFinding, findingOf } from "../lint/finding.js";
import type { Rule } from "../lint/rule.js";
import { createPlan, DEFAULTS } from "../lint/settings.js";
import type { Source } from "../source/source.js";
import type { Dialect } from "../syntax/dialect.js";
import type { Fault } from "../syntax/fault.js";

/** Words a parser's faults for a program that reads. There are no fixes, since those need to know the whole file. */
export function faultDiagnoser(
  source: Source,
  dialect: Dialect,
  rules: readonly Rule[],
  showSecrets?: boolean,
): (fault: Fault) => Diagnostic {
  let file: OpenFile | undefined;
  return (fault) => {
    file ??= new OpenFile(source, dialect, createPlan(rules, dialect.family, DEFAULTS), { showSecrets, isPart: true });
    const active = file.plan.bySubject.get(fault.kind);
    if (!active) throw new Error(`the rule for the fault \`${fault.kind}\` has no level in ${dialect.title}`);
    const finding = findingOf(active, fault, file, "parser");
    return toDiagnostic(finding, withoutFix(describeFinding(finding, file), file), file);
  };
}
