import {
  type CodeAction,
  type CodeActionContext,
  CodeActionKind,
  CodeActionTriggerKind,
  type Command,
  type Range,
} from "vscode-languageserver";
import { applyFixes } from "../lint/fix.js";
import type { ByteEdit } from "../source/span.js";
import { type Analysis, MOST_PROBLEMS, type Problem } from "./analysis.js";
import { editsBetween, toTextEdits, toWorkspaceEdit } from "./edits.js";
import { touches } from "./positions.js";
import { suppressionOf } from "./suppress.js";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.voll-lint`;
/** For a client that takes no edit in an action: it sends the edit back, and is then asked to apply it. */
export const APPLY_EDIT = "voll-lint.applyEdit";

const MOST_PROBLEMS_AT_ONCE = 20;

function offer(analysis: Analysis, action: CodeAction, byteEdits: readonly ByteEdit[]): CodeAction[] {
  const edits = toTextEdits(analysis, byteEdits);
  return edits.length > 0 ? [{ ...action, edit: toWorkspaceEdit(analysis, edits) }] : [];
}

function fixAll(analysis: Analysis): CodeAction[] {
  const { path, bytes, file, problems } = analysis;
  if (problems.length < MOST_PROBLEMS && !problems.some(({ description }) => description.fix?.safe)) return [];
  const fixed = applyFixes(path, bytes, file.pickDialect, file.plan, { ...file.options, unsafe: false });
  return offer(analysis, { title: "Apply all safe voll-lint fixes", kind: FIX_ALL }, editsBetween(bytes, fixed.bytes));
}

function quickFixes(analysis: Analysis, problems: readonly Problem[]): CodeAction[] {
  const action = (title: string, { diagnostic }: Problem): CodeAction => ({
    title,
    kind: CodeActionKind.QuickFix,
    diagnostics: [diagnostic],
  });
  const fixes = problems.flatMap((problem) => {
    if (!problem.description.fix) return [];
    const { message, edits, safe } = problem.description.fix;
    const preference = analysis.client.takesPreferred && { isPreferred: safe };
    return offer(analysis, { ...action(message[0]!.toUpperCase() + message.slice(1), problem), ...preference }, edits);
  });
  const idOf = ({ finding, diagnostic }: Problem): string => `${finding.rule.name} ${diagnostic.range.start.line}`;
  const suppressions = problems
    .filter((problem) => problems.find((other) => idOf(other) === idOf(problem)) === problem)
    .flatMap((problem) => {
      const edit = suppressionOf(analysis, problem.finding);
      return edit ? offer(analysis, action(`Disable ${problem.finding.rule.name} for this line`, problem), [edit]) : [];
    });
  return [...fixes, ...suppressions];
}

/** Editors ask with the cursor anywhere on a line, so a problem counts if it is on one of the range's lines. */
export function problemsNear({ problems }: Analysis, { start, end }: Range): Problem[] {
  const lines = { start: { line: start.line, character: 0 }, end: { line: end.line, character: Infinity } };
  return problems.filter((problem) => touches(problem.diagnostic.range, lines)).slice(0, MOST_PROBLEMS_AT_ONCE);
}

const isWanted = (kind: string, { only }: CodeActionContext): boolean =>
  !only || only.some((wanted) => wanted === CodeActionKind.Empty || kind === wanted || kind.startsWith(`${wanted}.`));

/** An editor that asks by itself at each move of the cursor shows no action for the whole file. */
export const wantsFixAll = (context: CodeActionContext): boolean =>
  isWanted(FIX_ALL, context) && (context.only !== undefined || context.triggerKind !== CodeActionTriggerKind.Automatic);

export function actionsFor(analysis: Analysis, range: Range, context: CodeActionContext): (CodeAction | Command)[] {
  const actions = [
    ...(isWanted(CodeActionKind.QuickFix, context) ? quickFixes(analysis, problemsNear(analysis, range)) : []),
    ...(wantsFixAll(context) ? fixAll(analysis) : []),
  ];
  const { uri, version, client } = analysis;
  if (client.takesActionLiterals) return actions;
  if (!client.appliesEdits) return [];
  return actions.map(({ title, edit }) => ({ title, command: APPLY_EDIT, arguments: [{ uri, version, edit }] }));
}
