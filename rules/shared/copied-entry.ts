import { readDirective } from "../../src/lint/directives.js";
import type { Example } from "../../src/lint/example.js";
import type { LintFile, RuleFix } from "../../src/lint/rule.js";
import { holdsMask } from "../../src/secrets/carried.js";
import { bomLength, LF } from "../../src/source/bytes.js";
import { entryHeadOf } from "../../src/source/entry-head.js";
import type { Source } from "../../src/source/source.js";
import { insert, type Span } from "../../src/source/span.js";
import { decode, findInvalid } from "../../src/source/utf8.js";
import { lineEndFor } from "../../src/syntax/dialect.js";
import { isSchemaName, isTemplateName } from "../../src/syntax/names.js";

/** The comment lines right above a line. An entry that is commented out ends them. */
function commentAbove(source: Source, line: number): Span[] {
  const lines: Span[] = [];
  for (let above = line - 1; above >= 1; above--) {
    const span = source.line(above);
    const text = decode(source.bytes, span.start, span.end);
    if (!/^\s*#(?!!)/.test(text) || entryHeadOf(text)?.operator === "=") break;
    // A `disable` would go on to the end of the other file.
    const verb = readDirective(source.bytes, span.start, span.end)?.verb.text;
    if (verb === undefined || verb === "disable-next-line") lines.push(span);
  }
  return lines.reverse();
}

/** An example that is no template holds real settings. Its secrets stay there, and no value of it goes into a template. */
function linesOf({ source, entries }: Example, key: Span, file: LintFile): string[] | undefined {
  const entry = entries.get(key.start)!;
  const isReal = !isTemplateName(source.name);
  const comment = commentAbove(source, source.lineAt(entry.start)).filter(
    (line) => !(isReal && holdsMask(source, line)),
  );
  const whole = { start: entry.start, end: source.lineAround(entry.end).end };
  const keepsValue = !isReal || !(isTemplateName(file.source.name) || holdsMask(source, whole));
  const spans = [...comment, keepsValue ? whole : { start: entry.start, end: entry.valueStart }];
  if (spans.some(({ start, end }) => findInvalid(source.bytes, start, end))) return undefined;
  return spans.flatMap(({ start, end }) => decode(source.bytes, start, end).split(/\r?\n/));
}

/** Adds the example's entries for these keys, with their comments, to the end of the file. */
export function copyEntries(file: LintFile, keys: readonly Span[]): RuleFix | undefined {
  const { bytes, dialect } = file;
  const example = file.example!;
  // The values of a schema may be calls, which only varlock works out.
  if (example.family !== dialect.family || isSchemaName(example.source.name)) return undefined;
  const lines = keys.flatMap((key) => linesOf(example, key, file) ?? []);
  if (lines.length === 0) return undefined;
  const isLineOpen = bytes.length > bomLength(bytes) && bytes.at(-1) !== LF;
  const text = [...(isLineOpen ? [""] : []), ...lines, ""].join(lineEndFor(file));
  const message = keys.length === 1 ? "copy the line from the example" : "copy all missing lines from the example";
  return { message, safe: false, edits: [insert(bytes.length, text)] };
}
