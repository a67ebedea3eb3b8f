import type { Diagnostic } from "../diagnostic/diagnostic.js";
import type { DialectName } from "../syntax/names.js";
import type { KdlNode, KdlValue } from "../syntax/query.js";
import type { Value } from "../syntax/value.js";

/**
 * One step of a path. A string is a key; in KDL, a child node or else a property. A number is an element of a list,
 * or an argument of a node. The objects pick one of several nodes with the same name, or insist on a property.
 */
export type Step = string | number | { node: string; index: number } | { property: string };

export type Key = string | readonly Step[];

export type { KdlNode, KdlValue };

/** A key of the nested view. It may have a value and children at once. */
export interface NestedKey {
  value?: Value;
  children: Map<string, NestedKey>;
}

/** For the dialects whose values are all text. Both are off unless asked for. */
export interface ReadOptions {
  /** Drop the white space around the value. */
  trim?: boolean;
  /** Drop one pair of matching quotes, after trimming: either kind, or only the one given. */
  unquote?: boolean | '"' | "'";
}

export interface JsonOptions {
  /** Split keys at their dots. The value of a key that also has children stands under "". */
  nested?: boolean;
  /** Read each text value as JSON. */
  jsonValues?: boolean;
}

/** A file that can be read and changed without disturbing the rest of it. */
export interface Document {
  /** For KDL, the version in which the file was read. */
  readonly dialect: DialectName;
  /** What the parser reports on the text as it is now. `lint` has the lints. */
  readonly diagnostics: Diagnostic[];
  /** The `N` of an ECF file's `format N`. */
  readonly formatVersion: number | undefined;

  get(key: Key, options?: ReadOptions): Value | undefined;
  /** Every value of a repeated key or node, in file order. */
  getAll(key: Key): Value[];
  has(key: Key): boolean;
  /** The keys of the file, or of the table or node at `key`. */
  keys(key?: Key): string[];
  /** The KDL nodes of the file, or the children of the node at `key`. */
  nodes(key?: Key): KdlNode[];
  /**
   * The KDL nodes that a KQL query matches, in document order. `below` limits it to what is inside one node: a key, or a
   * node that `query` or `nodes` gave. A mistake in the query is a DiagnosticError.
   */
  query(kql: string, below?: Key | KdlNode): KdlNode[];
  /** Of each match that has it, the argument with this index or the property with this name. */
  queryValues(kql: string, entry: number | string, below?: Key | KdlNode): KdlValue[];
  /** The keys of a flat file, split at their dots. Nothing is dropped. */
  nested(): NestedKey;

  // Each of these throws a DiagnosticError if the key is absent or its value is of another type.
  getString(key: Key, options?: ReadOptions): string;
  getBoolean(key: Key, options?: ReadOptions): boolean;
  getInteger(key: Key, options?: ReadOptions): number;
  getBigInt(key: Key, options?: ReadOptions): bigint;
  getNumber(key: Key, options?: ReadOptions): number;
  getJson(key: Key, options?: ReadOptions): Value;

  /** Throws a DiagnosticError, and changes nothing, if the dialect cannot hold the key or the value. */
  set(key: Key, value: Value): this;
  /** Makes several changes in order, or none if one of them throws. Pairs may have paths for keys. */
  setAll(values: Readonly<Record<string, Value>> | Iterable<readonly [Key, Value]>): this;
  /** Removes every occurrence, and returns whether there was one. */
  delete(key: Key): boolean;
  /** Sets the keys that are absent, and returns them. */
  addDefaults(defaults: Readonly<Record<string, Value>>): string[];
  /** For ECF: `updaters[0]` takes format 1 to 2, and so on. Returns whether any had to run. */
  upgrade(updaters: readonly ((document: Document) => void)[]): boolean;

  toJSON(options?: JsonOptions): Value;
  toString(): string;
  toBytes(): Uint8Array;
}
