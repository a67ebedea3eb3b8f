import { type Branch, byKey, type Tree } from "./tree.js";
import type { KdlNode, KdlValue, Key, Step, Value } from "./types.js";

export const isNode = (branch: Branch): boolean => branch.kind === "node";
export const unkeyed = (branch: Branch): Branch[] => branch.children.filter((child) => child.key === undefined);

const isIndex = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;

function isStep(step: Step): boolean {
  if (typeof step !== "object") return typeof step === "string" || isIndex(step);
  return (
    step !== null &&
    ("property" in step ? typeof step.property === "string" : typeof step.node === "string" && isIndex(step.index))
  );
}

export function toPath(key: Key): readonly Step[] {
  if (typeof key === "string") return [key];
  if (Array.isArray(key) && key.every(isStep)) return key;
  throw new TypeError("a key must be a string, or an array of strings, indexes, { node, index } and { property }");
}

export const nameOf = (step: Step): string | number =>
  typeof step !== "object" ? step : "node" in step ? step.node : step.property;

/** Everything in `branch` that a step names, in file order. */
export function matchesOf(branch: Branch, step: Step): Branch[] {
  if (typeof step === "number")
    return (branch.kind === "list" ? branch.children : unkeyed(branch)).slice(step, step + 1);
  const named = byKey(branch).get(String(nameOf(step))) ?? [];
  if (!isNode(branch)) return typeof step === "string" ? named : [];
  const nodes = named.filter(isNode);
  if (typeof step === "string") return nodes.length > 0 ? nodes : named;
  return "node" in step ? nodes.slice(step.index, step.index + 1) : named.filter((child) => !isNode(child));
}

/** Follows a path as far as it leads. Of repeated nodes on the way, the last is entered. */
export function descend(root: Branch, path: readonly Step[]): { matches: Branch[]; depth: number } {
  let matches = [root];
  for (const [depth, step] of path.entries()) {
    const next = matchesOf(matches.at(-1)!, step);
    if (next.length === 0) return { matches, depth };
    matches = next;
  }
  return { matches, depth: path.length };
}

export function findAll(root: Branch, path: readonly Step[]): Branch[] {
  const { matches, depth } = descend(root, path);
  return depth === path.length ? matches : [];
}

/** A KDL node with one argument and nothing else stands for that argument. */
export function valueHolder(branch: Branch): Branch {
  const [only] = branch.children;
  return isNode(branch) && branch.parent && branch.children.length === 1 && only!.key === undefined ? only! : branch;
}

export function toNode(tree: Tree, node: Branch): KdlNode {
  const { bytes, dialect } = tree;
  const typeOf = ({ typeStart, typeEnd }: Branch): { type: string } | undefined =>
    typeStart === -1 ? undefined : { type: dialect.key(bytes, typeStart, typeEnd) };
  const valueOf = (entry: Branch): KdlValue => {
    const type = typeOf(entry);
    return type ? { ...type, value: dialect.value(bytes, entry) } : dialect.value(bytes, entry);
  };
  const properties = node.children.filter((child) => child.key !== undefined && !isNode(child));
  return {
    name: node.key ?? "",
    ...typeOf(node),
    arguments: unkeyed(node).map(valueOf),
    properties: Object.fromEntries(properties.map((property) => [property.key, valueOf(property)])),
    children: node.children.filter(isNode).map((child) => toNode(tree, child)),
  };
}

/** `Object.fromEntries` defines its keys, so one named `__proto__` is only data. */
export function dataOf(tree: Tree, branch: Branch): Value {
  switch (branch.kind) {
    case "scalar":
      return tree.dialect.value(tree.bytes, branch);
    case "list":
      return branch.children.map((child) => dataOf(tree, child));
    case "table":
      return Object.fromEntries(branch.children.map((child) => [child.key, dataOf(tree, child)]));
    case "node":
      return branch.parent ? toNode(tree, branch) : toNode(tree, branch).children;
  }
}
