import type { ByteEdit, Span } from "../source/span.js";
import type { Fault } from "./fault.js";
import type { Item } from "./item.js";
import type { TreeNode } from "./node.js";
import type { Scalar } from "./value.js";

/** What a program needs of a file's tree. */
export interface Nodes {
  root: TreeNode;
  bytes: Uint8Array;
  faults: readonly Fault[];
  dialect: { value(bytes: Uint8Array, item: Item): Scalar };
}

/** What is known of a program that reads a file, beyond the grammar of its format. */
export interface Program {
  name: string;
  /** Where the file is in a version that the program cannot read: the edits that convert it, if any can. */
  convert?(bytes: Uint8Array): ByteEdit[] | undefined;
  findRepeats?(tree: Nodes): RepeatedNode[];
  findIncludes?(tree: Nodes): Include[];
}

/** The name of a node that the program takes only once. */
export type RepeatedNode = Fault<"duplicate-key"> & { role: "binding" | "block" };

/** A file that another one draws in. The span is its path as written, with the quotes. */
export interface Include extends Span {
  /** To be resolved against `base`, unless it is absolute. */
  path: string;
  /** The folder of the including file, as its path has it and with no link followed; or the user's home. */
  base: "folder" | "home";
  /** The program goes on without it. */
  isOptional: boolean;
}
