import type { Item } from "./item.js";

/** An item with what lies inside it. The root stands for the file. */
export interface TreeNode extends Item {
  key: string | undefined;
  parent: TreeNode | undefined;
  children: TreeNode[];
  /** The offsets of its brackets, or -1. */
  opener: number;
  closer: number;
  byKey: Map<string, TreeNode[]> | undefined;
}
