import { CONFLICT_MARKER } from "../../src/lint/doubt.js";
import type { Description, LintFile, RuleFix } from "../../src/lint/rule.js";
import { byteSet } from "../../src/source/bytes.js";
import { collectEdits } from "../../src/source/edits.js";
import { type ByteEdit, insert, type Span } from "../../src/source/span.js";
import { byteString } from "../../src/source/utf8.js";
import type { Fault } from "../../src/syntax/fault.js";
import type { Refuser } from "../../src/syntax/reader.js";

/** The program whose configuration a file is. It is only ever detected, from the file's path. */
export const programOf = ({ dialect }: LintFile): Refuser => ({ title: dialect.program!.name, isNamed: false });

export const safeFix = (message: string, ...edits: ByteEdit[]): RuleFix => ({ message, safe: true, edits });
export const unsafeFix = (message: string, ...edits: ByteEdit[]): RuleFix => ({ message, safe: false, edits });

/** A reason ends in a semicolon, unless it is a condition that ends in a comma. */
export const leadIn = (reason?: string): string => (!reason ? "" : reason.endsWith(",") ? `${reason} ` : `${reason}; `);

/** Help that shows the line after a guess, and the unsafe fix that makes it so. */
export function rewrite(action: string, edits: ByteEdit[], reason?: string): Pick<Description, "help" | "fix"> {
  return { help: (line) => `${leadIn(reason)}write ${line}`, fix: { message: action, safe: false, edits } };
}

/** The help of a rewrite, where the guess is too weak for a fix. */
export const helpOf = ({ help, fix }: Pick<Description, "help" | "fix">, file: LintFile): string =>
  typeof help === "function" ? help(file.fixedLine(fix!.edits)) : help!;

/** The start of a span as a byte string, for matching: an index into it is an offset from the span's start. */
export const headOf = (file: LintFile, { start, end }: Span, length = 300): string =>
  byteString(file.bytes, start, Math.min(end, start + length));

/** ECF prescribes that an invalid line becomes a comment. That is the fix where the help knows no better line. */
export function withCommentOut(fault: Fault, file: LintFile, description: Description): Description {
  const { lines } = fault;
  const { help } = description;
  if (!lines || description.fix || typeof help !== "string" || CONFLICT_MARKER.test(headOf(file, lines)))
    return description;
  const { source, bytes } = file;
  const edits = collectEdits(bytes, function* () {
    yield insert(lines.start, "# ");
    for (let line = source.lineAt(lines.start) + 1, last = source.lineAt(lines.end); line <= last; line++)
      yield insert(source.lineStart(line), "# ");
  });
  const fix = { message: "turn the line into a comment", safe: false, edits };
  if (help.endsWith(" for a comment")) return { ...description, fix };
  return /\bwrite\b/.test(help)
    ? description
    : { ...description, help: `${help}, or turn the line into a comment`, fix };
}

/** Whether each `$` stands as in a reference to a variable, and not as in a password. */
const hasOnlyReferences = (text: string): boolean =>
  !text.replace(/\$\{[A-Za-z_]\w*(?:[:}-])|(?<![A-Za-z\d])\$[A-Z_][A-Z\d_]*(?![a-z])/g, "").includes("$");

/** The quote in which a bare value stays as it is: a double one, unless that would change or break it. */
function dotenvQuoteFor(text: string): string | undefined {
  if (!/["\\`]/.test(text) && hasOnlyReferences(text)) return '"';
  return /'|\\$/.test(text) ? undefined : "'";
}

function dotenvQuotes(file: LintFile, value: Span): ByteEdit[] | undefined {
  const quote = dotenvQuoteFor(byteString(file.bytes, value.start, value.end));
  return quote ? [insert(value.start, quote), insert(value.end, quote)] : undefined;
}

export const ON_ONE_LINE = "put the value on one line, in base64 if it must hold line breaks";

/** The help for a value over several lines, where quotes would not make a loader of the file read it. */
export function helpWithoutQuotes(file: LintFile): string | undefined {
  const unable = file.dialect.loaders?.readers.find(
    ({ loader, keys }) => !keys && loader.read('A="x\ny"\n', new Map()).values.get("A") !== "x\ny",
  );
  return unable && `${unable.title} has no values over several lines, even in quotes; ${ON_ONE_LINE}`;
}

const SHELL_SYNTAX = byteSet(" \t;&|<>()'\"");

/** The quotes for the bare dotenv value at `start`, if a shell would take part of it for a command. */
export function quotesForShell(file: LintFile, start: number): ByteEdit[] {
  if (!file.dialect.loaders) return [];
  const { end } = file.source.lineAround(start);
  let first = start;
  while (first < end && SHELL_SYNTAX[file.bytes[first]!] === 0) first++;
  if (first >= end) return [];
  const rest = headOf(file, { start, end }, 4000);
  const text = rest.replace(/(?:^|[ \t])#.*/, "").trimEnd();
  if (/^["'`]/.test(text) || rest.length === 4000 || first >= start + text.length) return [];
  return dotenvQuotes(file, { start, end: start + text.length }) ?? [];
}
