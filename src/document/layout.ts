import { bomLength, HASH, isBlank, LF, SEMICOLON, skipBlanks, trimBlanks } from "../source/bytes.js";
import { type ByteEdit, insert, remove } from "../source/span.js";
import { decode } from "../source/utf8.js";
import { lineEndFor } from "../syntax/dialect.js";
import type { Tree, TreeNode } from "../syntax/tree.js";
import type { Value } from "../syntax/value.js";
import { isNode } from "./lookup.js";

// Where text goes in or comes out, so that the result looks as if the file's author had typed it.

export function indentOf({ source, bytes }: Tree, offset: number): string {
  const { start, end } = source.lineAround(offset);
  return decode(bytes, start, skipBlanks(bytes, start, end));
}

const startsLine = (tree: Tree, offset: number): boolean =>
  skipBlanks(tree.bytes, tree.source.lineAround(offset).start, offset) === offset;

/** One level of indentation, as the file's first indented line has it. */
export function indentUnit({ bytes }: Tree): string {
  return /^[ \t]+(?=[^\s*])/m.exec(decode(bytes, 0, Math.min(bytes.length, 10_000)))?.[0] ?? "    ";
}

/** The children that stand in a block: in KDL, arguments and properties do not. */
const statementsOf = (parent: TreeNode): TreeNode[] =>
  isNode(parent) ? parent.children.filter(isNode) : parent.children;

/** The indentation that a new statement in `parent` gets. */
export function childIndent(tree: Tree, parent: TreeNode): string {
  const sibling = statementsOf(parent).findLast((child) => startsLine(tree, child.start));
  return sibling ? indentOf(tree, sibling.start) : parent.parent ? indentOf(tree, parent.start) + indentUnit(tree) : "";
}

/** A key and its operator, spaced like the last entry of the table. If the operators line up, this one does too. */
export function keyText(tree: Tree, table: TreeNode, key: string, value: Value): string {
  const { bytes, dialect } = tree;
  const [last, before] = table.children.slice(-2).toReversed();
  if (!last) return key + dialect.spelling.operator;
  const width = (entry: TreeNode): number => entry.operator - entry.keyStart;
  const isAligned = before && width(before) === width(last) && before.key!.length !== last.key!.length;
  // In Kv and VOLL the second blank of `key = value` is part of the value, and the first alone would look lopsided.
  const isLopsided = isBlank(bytes[last.valueStart]) && !(typeof value === "string" && value.startsWith(" "));
  const padded = isAligned
    ? key.padEnd(width(last))
    : isLopsided
      ? key
      : key + decode(bytes, last.keyEnd, last.operator);
  const afterOperator = last.valueEnd > last.valueStart ? last.valueStart : last.operator + 1;
  return decode(bytes, last.start, last.keyStart) + padded + decode(bytes, last.operator, afterOperator);
}

/** Adds a statement at the end of a block or of the file. */
export function appendTo(tree: Tree, parent: TreeNode, statement: string): ByteEdit[] {
  const { bytes, source, dialect } = tree;
  const lineEnd = lineEndFor(tree);
  const line = childIndent(tree, parent) + statement + lineEnd;
  if (!parent.parent) {
    const { firstLine } = dialect.spelling;
    const isEmpty = bytes.length === bomLength(bytes);
    const lead = isEmpty ? (firstLine ? firstLine + lineEnd : "") : bytes.at(-1) === LF ? "" : lineEnd;
    return [insert(bytes.length, lead + line)];
  }
  const { closer } = parent;
  if (closer === -1) {
    const end = bytes[parent.end - 1] === SEMICOLON ? parent.end - 1 : parent.end;
    return [insert(end, ` {${lineEnd}${line}${indentOf(tree, parent.start)}}`)];
  }
  if (startsLine(tree, closer)) return [insert(source.lineAround(closer).start, line)];
  const at = trimBlanks(bytes, parent.opener + 1, closer);
  if (!isNode(parent)) return [insert(at, (at > parent.opener + 1 ? " " : "") + statement)];
  const last = statementsOf(parent).at(-1);
  const needsTerminator =
    last && bytes[last.end - 1] !== SEMICOLON && source.lineAt(last.end) === source.lineAt(closer);
  return [...(needsTerminator ? [insert(last.end, ";")] : []), insert(at, ` ${statement};${at === closer ? " " : ""}`)];
}

/** Replaces a value, and keeps a comment after it a comment where a value may have no quotes. */
export function replaceValue(
  { bytes, dialect }: Tree,
  { operator, valueStart, valueEnd }: TreeNode,
  text: string,
): ByteEdit {
  if (dialect.isLineByLine || !dialect.isTextual) return { start: valueStart, end: valueEnd, text };
  const at =
    valueStart === valueEnd ? { start: operator + 1, end: operator + 1 } : { start: valueStart, end: valueEnd };
  return { ...at, text: bytes[at.end] === HASH ? `${text} ` : text };
}

/** A value that runs over several lines with no quotes ends after its item does. */
function endWithBlock({ faults }: Tree, { start, end }: TreeNode): number {
  const blocks = faults.flatMap((fault) => (fault.kind === "missing-operator" && fault.block) || []);
  return blocks.find((block) => block.start >= start && block.start <= end)?.end ?? end;
}

/** Removes an item, with its lines if it has them to itself. */
export function removalOf(tree: Tree, node: TreeNode): ByteEdit {
  const { bytes, source } = tree;
  const line = source.lineAround(node.start);
  const isEntryOfNode = isNode(node.parent!) && !isNode(node);
  const end = endWithBlock(tree, node);
  const lastLine = source.lineAt(end);
  const after = skipBlanks(bytes, end, bytes.length);
  if (isEntryOfNode || !startsLine(tree, node.start))
    return remove(trimBlanks(bytes, line.start, node.start), node.end);
  return after >= source.line(lastLine).end
    ? remove(line.start, source.lineStart(lastLine + 1))
    : remove(node.start, after);
}
