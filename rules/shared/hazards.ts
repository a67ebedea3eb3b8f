import type { Description, LintFile, Rule } from "../../src/lint/rule.js";
import { replace, spanAt } from "../../src/source/span.js";
import type { Hazard } from "../../src/syntax/audit.js";
import { headOf, leadIn, rewrite } from "./describing.js";

/** The visitor of a rule that finds one kind of hazard. */
export const findingHazards =
  (cause: Hazard["cause"]): Rule<Hazard>["create"] =>
  ({ bytes, dialect }, report) => ({
    pair(item) {
      const hazard = dialect.loaders?.findHazard(bytes, item);
      if (hazard?.cause === cause) report(hazard);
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
