import { type FoldingRange, FoldingRangeKind } from "vscode-languageserver";
import { bomLength } from "../source/bytes.js";
import { followSlashdash } from "../syntax/highlight.js";
import { visitTokens } from "../syntax/tokens.js";
import type { Analysis } from "./analysis.js";

/** Blocks, values of several lines, and comments that stand together. A closing bracket stays in sight. */
export function foldsOf({ bytes, file: { dialect }, positions, client }: Analysis): FoldingRange[] {
  // Only one fold can start on a line, and that is the longest.
  const folds = new Map<number, FoldingRange>();
  const add = (startLine: number, endLine: number, kind?: FoldingRangeKind): void => {
    if (endLine > (folds.get(startLine)?.endLine ?? startLine))
      folds.set(startLine, { startLine, endLine, ...(kind && { kind }) });
  };
  const isDropped = followSlashdash();
  const openers: number[] = [];
  let comments = { first: 0, last: -2 };
  let startsLine = true;
  visitTokens(bytes, dialect, (kind, start, end) => {
    const commentKind = isDropped(kind) ? FoldingRangeKind.Comment : undefined;
    if (kind === "space" || end <= bomLength(bytes)) return;
    if (kind === "open") openers.push(positions.lineAt(start));
    else if (kind === "close" && openers.length > 0) add(openers.pop()!, positions.lineAt(start) - 1, commentKind);
    else if (kind === "string") add(positions.lineAt(start), positions.lineAt(end - 1));
    else if (kind === "comment") {
      const [first, last] = [positions.lineAt(start), positions.lineAt(end - 1)];
      if (startsLine) comments = { first: first === comments.last + 1 ? comments.first : first, last };
      add(startsLine ? comments.first : first, last, FoldingRangeKind.Comment);
    }
    startsLine = kind === "newline";
  });
  return [...folds.values()].sort((a, b) => a.startLine - b.startLine).slice(0, client.mostFolds);
}
