import type { Place } from "../../src/compose/types.js";
import type { ComposeDialect, ComposeView } from "../../src/compose/view.js";
import type { ComposePart, Description, LintFile } from "../../src/lint/rule.js";
import type { Span } from "../../src/source/span.js";
import type { Refuser } from "../../src/syntax/reader.js";

export const COMPOSE: Refuser = { title: "Docker Compose", isNamed: false };

export const viewOf = ({ dialect, bytes }: LintFile): ComposeView => (dialect as ComposeDialect).viewOf(bytes);

/** Findings come at the end, when all suppression comments are known. */
export const finding =
  <Detail extends Span>(find: (view: ComposeView) => Iterable<Detail>): ComposePart<Detail>["create"] =>
  (file, report) => ({
    end() {
      for (const detail of find(viewOf(file))) report(detail);
    },
  });

/** A second label, in this file or in another. */
export function labelAt(
  { file: other, span }: Place,
  message: string,
  file: LintFile,
): NonNullable<Description["labels"]>[number] {
  const view = viewOf(file);
  const { start, end } = span;
  return other === view.file ? { start, end, message } : { start, end, message, source: view.shown(other) };
}

export const nameOf = (path: string): string => path.replace(/^.*[\\/]/s, "");
