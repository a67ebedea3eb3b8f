import { type CodeAction, CodeActionKind, type Range, type TextEdit } from "vscode-languageserver";
import { directiveAbove } from "../lint/directives.js";
import { applyFixes } from "../lint/fix.js";
import { bomLength, CR, LF, lineEndOf, skipBlanks } from "../source/bytes.js";
import { type ByteEdit, insert } from "../source/span.js";
import { decode, isContinuation } from "../source/utf8.js";
import { descendantsOf } from "../syntax/tree.js";
import type { Analysis, Published } from "./analysis.js";
import { touches } from "./positions.js";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.voll-lint`;

/** The protocol cannot name the place between CR and LF, so an edit that ends there takes the LF along. */
function toTextEdit({ file: { bytes }, positions }: Analysis, { start, end, text }: ByteEdit): TextEdit {
  const splitsLineEnd = bytes[end] === LF && (bytes[end - 1] === CR || text.endsWith("\r"));
  return splitsLineEnd
    ? { range: positions.range({ start, end: end + 1 }), newText: `${text}\n` }
    : { range: positions.range({ start, end }), newText: text };
}

const editOf = (analysis: Analysis, edits: readonly ByteEdit[]): CodeAction["edit"] => ({
  changes: { [analysis.uri]: edits.map((edit) => toTextEdit(analysis, edit)) },
});

/** Adds a `disable-next-line` comment above the entry, or adds the rule to the one that is there. */
function suppressionOf({ file }: Analysis, { finding }: Published): ByteEdit {
  const { source, bytes, dialect } = file;
  const { start } = finding.detail;
  // A comment must not land inside a value that runs over several lines.
  const holder = [...descendantsOf(file.tree.root)].find(
    (node) => node.kind === "scalar" && node.start <= start && start < node.end,
  );
  const at = holder?.start ?? start;
  const number = source.lineAt(at);
  const last = directiveAbove(source, number)?.names.at(-1);
  if (last) return insert(last.end, `, ${finding.rule.name}`);
  const line = source.line(number);
  const indent = decode(bytes, line.start, skipBlanks(bytes, line.start, line.end));
  return insert(
    line.start,
    `${indent}${dialect.spelling.commentMarker} voll-lint disable-next-line ${finding.rule.name}${lineEndOf(bytes)}`,
  );
}

/** All safe fixes as one edit, from the first byte that changes to the last. */
function fixAll(analysis: Analysis): CodeAction[] {
  const { file, setup, problems } = analysis;
  if (problems.length === 0) return [];
  const { bytes } = file;
  const fixed = applyFixes(file.source.name, bytes, setup.pickDialect, setup.plan, {
    example: setup.example,
    unsafe: false,
  }).bytes;
  let start = 0;
  while (start < bytes.length && bytes[start] === fixed[start]) start++;
  if (start === bytes.length && start === fixed.length) return [];
  while (start > 0 && (isContinuation(bytes[start]) || bytes[start - 1] === CR)) start--;
  let kept = 0;
  while (kept < Math.min(bytes.length, fixed.length) - start && bytes.at(-1 - kept) === fixed.at(-1 - kept)) kept++;
  while (kept > 0 && isContinuation(bytes.at(-kept))) kept--;
  const edit = { start, end: bytes.length - kept, text: decode(fixed, start, fixed.length - kept) };
  return [{ title: "Apply all safe voll-lint fixes", kind: FIX_ALL, edit: editOf(analysis, [edit]) }];
}

function quickFixes(analysis: Analysis, problem: Published): CodeAction[] {
  const { finding, description, diagnostic } = problem;
  const action = (title: string, edits: readonly ByteEdit[]): CodeAction => ({
    title,
    kind: CodeActionKind.QuickFix,
    diagnostics: [diagnostic],
    edit: editOf(analysis, edits),
  });
  const actions: CodeAction[] = [];
  if (description.fix) {
    const { message, edits, safe } = description.fix;
    actions.push({ ...action(message[0]!.toUpperCase() + message.slice(1), edits), isPreferred: safe });
  }
  // No comment can stand before a byte order mark.
  if (finding.isSuppressible && finding.detail.start >= bomLength(analysis.file.bytes)) {
    actions.push(action(`Disable ${finding.rule.name} for this line`, [suppressionOf(analysis, problem)]));
  }
  return actions;
}

const MOST_ACTIONS = 20;

/** Editors ask with the cursor anywhere on a line, so a problem counts if it is on one of the range's lines. */
export function actionsFor(analysis: Analysis, range: Range, only: readonly string[] | undefined): CodeAction[] {
  const isWanted = (kind: string): boolean =>
    !only || only.some((wanted) => kind === wanted || kind.startsWith(`${wanted}.`));
  const lines = { start: { line: range.start.line, character: 0 }, end: { line: range.end.line, character: Infinity } };
  const near = isWanted(CodeActionKind.QuickFix)
    ? analysis.problems.filter((problem) => touches(problem.diagnostic.range, lines))
    : [];
  return [
    ...near.slice(0, MOST_ACTIONS).flatMap((problem) => quickFixes(analysis, problem)),
    ...(isWanted(FIX_ALL) ? fixAll(analysis) : []),
  ];
}
