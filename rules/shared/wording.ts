import { collectSplices } from "../../src/source/splice.js";
import type { LintFile, Mend, Wording } from "../../src/lint/rule.js";
import type { Span, Splice } from "../../src/source/span.js";
import { byteString } from "../../src/source/utf8.js";
import { insert } from "../../src/source/span.js";
import type { Fault } from "../../src/dialects/fault.js";

export const safeFix = (message: string, ...edits: Splice[]): Mend => ({ message, safe: true, edits });
export const unsafeFix = (message: string, ...edits: Splice[]): Mend => ({ message, safe: false, edits });

/** A reason ends in a semicolon, unless it is a condition that ends in a comma. */
export const leadIn = (reason?: string): string => (!reason ? "" : reason.endsWith(",") ? `${reason} ` : `${reason}; `);

/** Help that shows the line after a guess, and the unsafe fix that makes it so. */
export function rewrite(
  file: LintFile,
  action: string,
  edits: Splice[],
  reason?: string,
): Pick<Wording, "help" | "fix"> {
  return {
    help: `${leadIn(reason)}write ${file.mended(edits)}`,
    fix: { message: action, safe: false, edits },
  };
}

/** The start of a span as a byte string, for matching: an index into it is an offset from the span's start. */
export const headOf = (file: LintFile, { start, end }: Span, length = 300): string =>
  byteString(file.bytes, start, Math.min(end, start + length));

/** ECF prescribes one repair for every invalid line: it becomes a comment. */
export function withCommentOut(fault: Fault, file: LintFile, wording: Wording): Wording {
  const { lines } = fault;
  if (!lines) return wording;
  const { source, bytes } = file;
  const edits = collectSplices(bytes, function* () {
    yield insert(lines.start, "# ");
    for (let line = source.lineAt(lines.start) + 1, last = source.lineAt(lines.end); line <= last; line++)
      yield insert(source.lineStart(line), "# ");
  });
  return { ...wording, fix: { message: "turn the line into a comment", safe: false, edits } };
}

/** Edits that put a bare value in double quotes, or in single ones where double quotes would change or break it. */
export function dotenvQuotes(file: LintFile, value: Span): Splice[] | undefined {
  const text = byteString(file.bytes, value.start, value.end);
  const quote = !/["\\`]/.test(text) ? '"' : !/'|\\$/.test(text) ? "'" : undefined;
  return quote ? [insert(value.start, quote), insert(value.end, quote)] : undefined;
}
