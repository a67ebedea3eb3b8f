import type { Source } from "../source/source.js";
import { createItem, type Dialect, type Item } from "./dialect.js";
import type { Fault } from "./fault.js";
import { openSource, scan } from "./scan.js";

/** An item with what lies inside it. The root stands for the file. */
export interface TreeNode extends Item {
  key: string | undefined;
  parent: TreeNode | undefined;
  children: TreeNode[];
  /** The offsets of its brackets, or -1. */
  opener: number;
  closer: number;
  byKey?: Map<string, TreeNode[]>;
}

export interface Tree {
  source: Source;
  bytes: Uint8Array;
  dialect: Dialect;
  root: TreeNode;
  faults: Fault[];
}

export function buildTree(name: string, bytes: Uint8Array, dialect: Dialect): Tree {
  const source = openSource(name, bytes, dialect);
  const faults: Fault[] = [];
  const grow = (item: Item, parent: TreeNode | undefined): TreeNode => {
    const key = item.keyStart === -1 ? undefined : dialect.key(bytes, item.keyStart, item.keyEnd);
    const node: TreeNode = { ...item, key, parent, children: [], opener: -1, closer: -1 };
    parent?.children.push(node);
    return node;
  };
  const root = grow({ ...createItem(), kind: dialect.family === "kdl" ? "node" : "table" }, undefined);
  let current = root;
  scan(source, dialect, {
    fault: (fault) => faults.push(fault),
    pair: (item) => grow(item, current),
    open: (item) => (current = grow(item, current)),
    close(opener, closer, end) {
      Object.assign(current, { opener, closer, end });
      if (current.kind !== "node" && closer !== -1) current.valueEnd = closer + 1;
      current = current.parent!;
    },
  });
  return { source, bytes, dialect, root, faults };
}

/** The children that have a key, by that key, in the order in which each first appears. */
export function byKey(node: TreeNode): Map<string, TreeNode[]> {
  if (node.byKey) return node.byKey;
  const index = new Map<string, TreeNode[]>();
  for (const child of node.children) {
    if (child.key === undefined) continue;
    if (!index.get(child.key)?.push(child)) index.set(child.key, [child]);
  }
  return (node.byKey = index);
}
