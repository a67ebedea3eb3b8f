import { isQuote } from "../source/bytes.js";
import { type ByteEdit, insert } from "../source/span.js";
import { lineEndFor } from "../syntax/dialect.js";
import { type Tree, type TreeNode, writtenValue } from "../syntax/tree.js";
import { isScalar, type Value } from "../syntax/value.js";
import { appendTo, childIndent, indentOf, indentUnit, keyText, replaceValue } from "./layout.js";
import { isNode, matchesOf, nameOf, unkeyed } from "./lookup.js";
import type { Step } from "./types.js";

// Each function gives the ways to make one change, best first. None means that the change cannot be made.

function spell(tree: Tree, value: Value, like: TreeNode | undefined, indent = ""): string[] {
  const text = like ? writtenValue(tree, like) : "";
  return tree.dialect.spelling.values(value, { like: text, lineEnd: lineEndFor(tree), indent });
}

/** Adds an argument or a property after those that a node has. */
function addEntry(tree: Tree, node: TreeNode, lead: string, value: Value): ByteEdit[][] {
  const end = node.children.findLast((child) => !isNode(child))?.end ?? node.keyEnd;
  return spell(tree, value, undefined).map((text) => [insert(end, ` ${lead}${text}`)]);
}

/** Changes a value that exists. The value of a KDL node is its first argument. */
export function waysToChange(tree: Tree, node: TreeNode, value: Value): ByteEdit[][] {
  const holder = isNode(node) ? unkeyed(node)[0] : node;
  if (!holder) return addEntry(tree, node, "", value);
  return spell(tree, value, holder, indentOf(tree, holder.start)).map((text) => [replaceValue(tree, holder, text)]);
}

/** A new KDL node and all that the path puts inside it. An array gives it several arguments, or none. */
function newNode(tree: Tree, [step, ...rest]: readonly Step[], value: Value, indent: string): string | undefined {
  if (step === undefined || typeof step === "number" || (typeof step === "object" && "property" in step))
    return undefined;
  const name = tree.dialect.spelling.key(String(nameOf(step)));
  const [next] = rest;
  const texts = (Array.isArray(value) ? value : [value]).map((each) => spell(tree, each, undefined)[0]);
  if (texts.includes(undefined)) return undefined;
  if (next === undefined || (next === 0 && rest.length === 1)) return [name, ...texts].join(" ");
  if (typeof next === "object" && "property" in next)
    return rest.length === 1 && isScalar(value)
      ? `${name} ${tree.dialect.spelling.key(next.property)}=${texts[0]}`
      : undefined;
  const inner = indent + indentUnit(tree);
  const child = newNode(tree, rest, value, inner);
  return child && [`${name} {`, inner + child, `${indent}}`].join(lineEndFor(tree));
}

function waysToAddToNode(tree: Tree, node: TreeNode, path: readonly Step[], value: Value): ByteEdit[][] {
  const step = path[0]!;
  const isLast = path.length === 1 && node.parent !== undefined;
  if (typeof step === "number") return isLast && step === unkeyed(node).length ? addEntry(tree, node, "", value) : [];
  if (typeof step === "object" && "property" in step)
    return isLast ? addEntry(tree, node, `${tree.dialect.spelling.key(step.property)}=`, value) : [];
  if (typeof step === "object" && step.index !== matchesOf(node, step.node).filter(isNode).length) return [];
  const text = newNode(tree, path, value, childIndent(tree, node));
  return text === undefined ? [] : [appendTo(tree, node, text)];
}

/** Adds what `path` names inside `parent`, with the tables, lists or nodes on the way to it. */
export function waysToAdd(tree: Tree, parent: TreeNode, path: readonly Step[], value: Value): ByteEdit[][] {
  if (isNode(parent)) return waysToAddToNode(tree, parent, path, value);
  const [step, ...rest] = path;
  const fits =
    parent.kind === "list" ? step === parent.children.length : parent.kind === "table" && typeof step === "string";
  if (!fits || rest.some((later) => typeof later !== "string" && later !== 0)) return [];
  const nested = rest.reduceRight<Value>((inner, later) => (later === 0 ? [inner] : { [String(later)]: inner }), value);
  const lead = parent.kind === "list" ? "" : keyText(tree, parent, String(step), value);
  const { terminator, followsLastQuotes } = tree.dialect.spelling;
  const last = parent.children.at(-1);
  const like = followsLastQuotes && last && isQuote(tree.bytes[last.valueStart]) ? last : undefined;
  return spell(tree, nested, like, childIndent(tree, parent)).map((text) =>
    appendTo(tree, parent, lead + text + terminator),
  );
}
