import type { Scalar } from "./value.js";

/** A value with a type annotation, such as `(u8)1`, is an object. */
export type KdlValue = Scalar | { type: string; value: Scalar };

export type KdlNode = {
  name: string;
  type?: string;
  arguments: KdlValue[];
  properties: { [name: string]: KdlValue };
  children: KdlNode[];
};

/** Picks from these nodes and all below them, in document order and without repeats. */
export type Query = (nodes: readonly KdlNode[]) => KdlNode[];
