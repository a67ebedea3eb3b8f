import type { Description, LintFile, Rule } from "../../src/lint/rule.js";
import { replace, spanAt } from "../../src/source/span.js";
import type { Hazard } from "../../src/syntax/audit.js";
import { headOf, leadIn, rewrite } from "./describing.js";

/** The visitor of a rule that finds one kind of hazard, but for those that another rule has told of. */
export const findingHazards =
  (cause: Hazard["cause"], isTold?: (hazard: Hazard, file: LintFile) => boolean): Rule<Hazard>["create"] =>
  (file, report) => ({
    pair(item) {
      const hazard = file.dialect.loaders?.findHazard(file.bytes, item);
      if (hazard?.cause === cause && !isTold?.(hazard, file)) report(hazard);
    },
  });

/** Help that puts a value in single quotes, where that changes nothing else in it. */
export function inSingleQuotes({ value }: Hazard, file: LintFile, reason?: string): Pick<Description, "help" | "fix"> {
  const text = headOf(file, value, Infinity);
  if (
    /'|\\["$]|\$\{|\\"?$/.test(text) ||
    (text.startsWith('"') && /\\[n\\]/.test(text) && !/^"(?:\w:|\\|\.)\\/.test(text))
  )
    return { help: `${leadIn(reason)}name the file's loader with \`--loader\` to get a spelling that it reads` };
  const width = text.startsWith('"') ? 1 : 0;
  const edits = [replace(spanAt(value.start, width), "'"), replace(spanAt(value.end - width, width), "'")];
  return rewrite("put the value in single quotes", edits, reason);
}
