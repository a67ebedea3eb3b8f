import type { Description, LintFile, Visitor } from "../../src/lint/rule.js";
import type { Violations } from "../../src/lint/violations.js";
import type { Span } from "../../src/source/span.js";

/** Reports one kind of what the file's schema finds, if it has one. */
export function reportViolations<Detail>(
  { schema, source, dialect }: LintFile,
  pick: (violations: Violations) => readonly Detail[],
  report: (detail: Detail) => void,
): Visitor | undefined {
  const violationsIn = schema?.violationsIn;
  return (
    violationsIn && {
      end() {
        for (const detail of pick(violationsIn(source, dialect))) report(detail);
      },
    }
  );
}

export const inSchema = (file: LintFile, { start, end }: Span, message: string): NonNullable<Description["labels"]> => [
  { start, end, source: file.schema!.source, message },
];
