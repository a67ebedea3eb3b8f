import type { Description, LintFile, Visitor } from "../../src/lint/rule.js";
import type { Violation, Violations } from "../../src/lint/violations.js";
import type { Span } from "../../src/source/span.js";

/** Reports one kind of what the file's schema finds, if it has one. */
export function reportViolations<Detail extends Violation>(
  { schema, source, dialect }: LintFile,
  pick: (violations: Violations) => readonly Detail[],
  report: (detail: Detail) => void,
): Visitor | undefined {
  const violationsIn = schema?.violationsIn;
  return (
    violationsIn && {
      end() {
        for (const detail of pick(violationsIn(source, dialect)))
          report(schema.origin === "found" ? { ...detail, isGuess: true } : detail);
      },
    }
  );
}

export const isGuess = (detail: Violation): boolean => detail.isGuess === true;

export const inSchema = (file: LintFile, { start, end }: Span, message: string): NonNullable<Description["labels"]> => [
  { start, end, source: file.schema!.source, message },
];
