import type { Diagnostic } from "../diagnostic/diagnostic.js";
import { QUERIES } from "../dialects/queries.js";
import { applyEdits } from "../source/edits.js";
import { type ByteEdit, insert } from "../source/span.js";
import { decode, toText } from "../source/utf8.js";
import { lineEndFor } from "../syntax/dialect.js";
import type { DialectName } from "../syntax/names.js";
import { byKey, readTree, type Tree } from "../syntax/tree.js";
import { isScalar, type Value } from "../syntax/value.js";
import { BIG_INTEGER, BOOLEAN, INTEGER, JSON_VALUE, NUMBER, STRING } from "./convert.js";
import { waysToAdd, waysToChange } from "./edits.js";
import { removalOf } from "./layout.js";
import { descend, findAll, isNode, toNode, toPath } from "./lookup.js";
import { jsonSafe } from "./nested.js";
import { Reader, showPath } from "./reader.js";
import type { Document, JsonOptions, KdlNode, KdlValue, Key, NestedKey, ReadOptions } from "./types.js";
import { changesOnly, checkValue, findHiddenEntry, isPlainlyWritten, readsAs } from "./verify.js";

export class EditableDocument implements Document {
  private known: { tree: Tree; diagnostics: Diagnostic[] } | undefined;

  constructor(
    private reader: Reader,
    private readonly wasString: boolean,
    private readonly diagnose: (tree: Tree) => Diagnostic[],
  ) {}

  private get tree(): Tree {
    return this.reader.tree;
  }

  get dialect(): DialectName {
    return this.tree.dialect.name;
  }

  get diagnostics(): Diagnostic[] {
    if (this.known?.tree !== this.tree) this.known = { tree: this.tree, diagnostics: this.diagnose(this.tree) };
    return this.known.diagnostics;
  }

  private formatNumber(): (ByteEdit & { version: number }) | undefined {
    const { source, bytes, dialect } = this.tree;
    const span = dialect.findFormatNumber?.(source);
    const text = span ? decode(bytes, span.start, span.end) : "";
    return span && { ...span, text, version: Number(text) };
  }

  get formatVersion(): number | undefined {
    return this.formatNumber()?.version;
  }

  get(key: Key, options?: ReadOptions): Value | undefined {
    const node = this.reader.find(toPath(key));
    return node && this.reader.valueOf(node, options);
  }

  getAll(key: Key): Value[] {
    return findAll(this.tree.root, toPath(key)).map((node) => this.reader.valueOf(node));
  }

  has(key: Key): boolean {
    return this.reader.find(toPath(key)) !== undefined;
  }

  keys(key: Key = []): string[] {
    const node = this.reader.find(toPath(key));
    return node ? [...byKey(node)].filter(([, matches]) => this.reader.standing(matches)).map(([name]) => name) : [];
  }

  nodes(key: Key = []): KdlNode[] {
    return (this.reader.find(toPath(key))?.children ?? []).filter(isNode).map((node) => toNode(this.tree, node));
  }

  query(kql: string, below: Key | KdlNode = []): KdlNode[] {
    const { family, title } = this.tree.dialect;
    const compile = QUERIES[family];
    if (!compile) throw new TypeError(`only KDL can be queried, and this is ${title}`);
    if (typeof kql !== "string") throw new TypeError("a query must be a string");
    return compile(kql)(typeof below === "object" && below && "children" in below ? below.children : this.nodes(below));
  }

  queryValues(kql: string, entry: number | string, below?: Key | KdlNode): KdlValue[] {
    if (typeof entry !== "string" && !(Number.isInteger(entry) && entry >= 0))
      throw new TypeError("give the index of an argument, or the name of a property");
    return this.query(kql, below).flatMap((node) => {
      if (typeof entry === "number") return node.arguments.slice(entry, entry + 1);
      return Object.hasOwn(node.properties, entry) ? [node.properties[entry] as KdlValue] : [];
    });
  }

  nested(): NestedKey {
    return this.reader.nested();
  }

  getString(key: Key, options?: ReadOptions): string {
    return this.reader.read(toPath(key), STRING, options);
  }

  getBoolean(key: Key, options?: ReadOptions): boolean {
    return this.reader.read(toPath(key), BOOLEAN, options);
  }

  getInteger(key: Key, options?: ReadOptions): number {
    return this.reader.read(toPath(key), INTEGER, options);
  }

  getBigInt(key: Key, options?: ReadOptions): bigint {
    return this.reader.read(toPath(key), BIG_INTEGER, options);
  }

  getNumber(key: Key, options?: ReadOptions): number {
    return this.reader.read(toPath(key), NUMBER, options);
  }

  getJson(key: Key, options?: ReadOptions): Value {
    return this.reader.read(toPath(key), JSON_VALUE, options);
  }

  private after(edits: readonly ByteEdit[]): Reader {
    const { source, bytes, dialect } = this.tree;
    return new Reader(readTree(source.name, applyEdits(bytes, edits), dialect), this.reader.duplicates);
  }

  set(key: Key, value: Value): this {
    const path = toPath(key);
    if (path.length === 0) throw new TypeError("`set` needs a key");
    checkValue(value);
    const { tree, reader } = this;
    if (!tree.source.isText) throw reader.fail("this file is not UTF-8 text", "convert it with `fix` first");
    const { matches, depth } = descend(tree.root, path);
    if (depth < path.length && reader.isTextual && tree.faults.at(-1)?.kind === "missing-final-eol") {
      // Appending would end the last line, which may then turn out to hold this very key.
      this.atOnce(() => {
        this.reader = this.after([insert(tree.bytes.length, lineEndFor(tree))]);
        this.set(key, value);
      });
      return this;
    }
    const target = reader.standing(matches);
    if (!target) throw reader.missing(path.slice(0, depth));
    const wanted = reader.isTextual && isScalar(value) ? String(value) : value;
    const hidden = findHiddenEntry(tree, path);
    if (hidden) {
      const label = { ...hidden, message: "some loaders read this line as that key" };
      throw reader.fail(`${showPath(path)} is also set on a broken line`, "mend or delete that line first", label);
    }
    if (depth === path.length && readsAs(reader, path, wanted) && isPlainlyWritten(tree, target, wanted)) return this;

    // Each way is tried on a fresh parse, so no value can turn into more entries or break its neighbours.
    for (const edits of depth === path.length
      ? waysToChange(tree, target, value)
      : waysToAdd(tree, target, path.slice(depth), value)) {
      const next = this.after(edits);
      if (next.tree.faults.length > tree.faults.length || !readsAs(next, path, wanted)) continue;
      if (!changesOnly(tree, next.tree, path, wanted)) continue;
      this.reader = next;
      return this;
    }
    const help = tree.dialect.loaders
      ? "check that the key is valid and that no quote in the file is left open; a value that loaders would read differently, such as one with both kinds of quote or with `${`, needs an encoding such as base64"
      : "check that the path leads somewhere, that the key is valid, and that the format has this type and these characters";
    throw reader.fail(`${tree.dialect.title} cannot hold this value at ${showPath(path)}`, help);
  }

  delete(key: Key): boolean {
    const path = toPath(key);
    if (path.length === 0) throw new TypeError("`delete` needs a key");
    const matches = findAll(this.tree.root, path);
    if (matches.length === 0) return false;
    // In ECF and KEVS a repeat is an error, and comes to light only when the first is gone.
    const hidesRepeats =
      typeof path.at(-1) === "string" && this.tree.faults.some((fault) => fault.kind === "duplicate-key");
    let reached = 0;
    const edits = matches.map((node) => {
      const edit = removalOf(this.tree, node);
      return { ...edit, start: Math.max(edit.start, reached), end: (reached = edit.end) };
    });
    this.reader = this.after(edits);
    if (hidesRepeats) this.delete(path);
    return true;
  }

  /** Runs several changes as one: if any fails, none is kept. */
  private atOnce(change: () => void): void {
    const { reader } = this;
    try {
      change();
    } catch (error) {
      this.reader = reader;
      throw error;
    }
  }

  addDefaults(defaults: Readonly<Record<string, Value>>): string[] {
    const absent = Object.keys(defaults).filter((key) => this.getAll(key).length === 0);
    this.atOnce(() => absent.forEach((key) => this.set(key, defaults[key]!)));
    return absent;
  }

  upgrade(updaters: readonly ((document: Document) => void)[]): boolean {
    if (!this.tree.dialect.findFormatNumber) throw new TypeError("only an ECF file has a format version");
    const latest = updaters.length + 1;
    const format = this.formatNumber();
    if (!format)
      throw this.reader.fail("this file has no format line", "add `format 1` as its first line", {
        start: 0,
        end: 0,
        message: "expected here",
      });
    if (format.version < 1 || format.version > latest) {
      const label = { start: format.start, end: format.end, message: `this program knows formats 1 to ${latest}` };
      throw this.reader.fail(
        `format ${format.text} is unknown`,
        "use a newer version of the program, or correct the number",
        label,
      );
    }
    if (format.version === latest) return false;
    this.atOnce(() => {
      for (const update of updaters.slice(format.version - 1)) update(this);
      this.reader = this.after([{ ...format, text: String(latest) }]);
    });
    return true;
  }

  toJSON(options?: JsonOptions): Value {
    // JSON.stringify passes a string here.
    return jsonSafe(this.reader.data(typeof options === "object" ? options : {}));
  }

  toString(): string {
    return this.wasString ? toText(this.tree.bytes) : decode(this.tree.bytes);
  }

  toBytes(): Uint8Array {
    return new Uint8Array(this.tree.bytes);
  }
}
