import { createItem, type Dialect, type Item } from "../dialects/dialect.js";
import type { Fault } from "../dialects/fault.js";
import { openSource, scan } from "../dialects/scan.js";
import type { Source } from "../source/source.js";

/** An item with what lies inside it. The root stands for the file. */
export interface Branch extends Item {
  key: string | undefined;
  parent: Branch | undefined;
  children: Branch[];
  /** The offsets of its brackets, or -1. */
  opener: number;
  closer: number;
  byKey?: Map<string, Branch[]>;
}

export interface Tree {
  source: Source;
  bytes: Uint8Array;
  dialect: Dialect;
  root: Branch;
  faults: Fault[];
}

export function buildTree(name: string, bytes: Uint8Array, dialect: Dialect): Tree {
  const source = openSource(name, bytes, dialect);
  const faults: Fault[] = [];
  const grow = (item: Item, parent: Branch | undefined): Branch => {
    const key = item.keyStart === -1 ? undefined : dialect.key(bytes, item.keyStart, item.keyEnd);
    const branch: Branch = { ...item, key, parent, children: [], opener: -1, closer: -1 };
    parent?.children.push(branch);
    return branch;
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
export function byKey(branch: Branch): Map<string, Branch[]> {
  if (branch.byKey) return branch.byKey;
  const index = new Map<string, Branch[]>();
  for (const child of branch.children) {
    if (child.key === undefined) continue;
    if (!index.get(child.key)?.push(child)) index.set(child.key, [child]);
  }
  return (branch.byKey = index);
}
