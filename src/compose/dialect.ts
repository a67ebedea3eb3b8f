import { dotenvGrammar } from "../dialects/dotenv/index.js";
import { looksSecret } from "../secrets/keys.js";
import { bomLength, find, HASH, isBlank, LF, startOfLine } from "../source/bytes.js";
import type { DeclaredMasks } from "../source/source.js";
import { mergeSpans, type Span } from "../source/span.js";
import { createItem, type Sink } from "../syntax/item.js";
import type { Entry, Node } from "./nodes.js";
import type { ComposeFile } from "./types.js";
import type { ComposeDialect, ComposeView } from "./view.js";

/** A `#` outside the scalars starts a comment, unless it lies in the name of an anchor or a tag. */
function visitComments(bytes: Uint8Array, from: number, to: number, sink: Sink): void {
  for (let at = find(bytes, HASH, from, to); at < to; at = find(bytes, HASH, at + 1, to)) {
    if (at > bomLength(bytes) && bytes[at - 1] !== LF && !isBlank(bytes[at - 1])) continue;
    const end = find(bytes, LF, at, to);
    sink.comment?.(at, end, 0);
    at = end;
  }
}

/** Gives the comments, and an item for each value over several lines, so that a comment above it silences all of it. */
function parse({ source: { bytes }, scalars, problem }: ComposeFile, sink: Sink): void {
  if (problem) return;
  const item = createItem();
  let reached = 0;
  for (const { start, end } of scalars) {
    visitComments(bytes, reached, start, sink);
    const isBlock = bytes[start - 1] === LF && end > start;
    if (isBlock || find(bytes, LF, start, end) < end) {
      const first = isBlock ? startOfLine(bytes, start - 1) : start;
      sink.pair(Object.assign(item, { start: first, valueStart: start, valueEnd: end, end: end - 1 }));
    }
    reached = end;
  }
  visitComments(bytes, reached, bytes.length, sink);
}

/** Every entry of every mapping, once. */
function allEntries({ documents }: ComposeFile): Entry[] {
  const nodes = new Set<Node>(documents);
  const entries: Entry[] = [];
  for (const node of nodes) {
    if (node.kind === "list") for (const item of node.items) nodes.add(item);
    if (node.kind !== "mapping") continue;
    for (const entry of node.entries.values()) {
      entries.push(entry);
      nodes.add(entry.value);
    }
  }
  return entries;
}

/** The masks that one line does not give away. `hidesValues`: a schema may call any variable sensitive. */
function masksOf(file: ComposeFile, hidesValues: boolean): DeclaredMasks {
  const { source } = file;
  const isApart = (key: Span, { end }: Span): boolean => source.lineAt(key.start) !== source.lineAt(end);
  const below = allEntries(file).flatMap(({ key, value }) =>
    value.kind === "scalar" && !value.isNull && looksSecret(key.text) && isApart(key, value) ? [value] : [],
  );
  const assigned = file.assignments.flatMap(({ name, nameSpan, value }) =>
    value && ((looksSecret(name) && isApart(nameSpan, value)) || hidesValues) && !/^\$\{\w+\}$/.test(value.text)
      ? [value]
      : [],
  );
  return { hidden: mergeSpans([...below, ...assigned]), shown: [] };
}

/**
 * Lets the engine check a Compose file. It counts among the dotenv family, since its findings are about variables, but
 * has no name of its own, no tokens and no faults. Its rules ask `viewOf`.
 */
export const composeDialect = (viewOf: (bytes: Uint8Array) => ComposeView, hidesValues: boolean): ComposeDialect => ({
  ...dotenvGrammar,
  title: "Compose",
  isGuest: true,
  shape: "tables",
  isTextual: false,
  allowsMark: true,
  keys: undefined,
  loaders: undefined,
  traits: 0,
  viewOf,
  parse: (bytes, _from, sink) => parse(viewOf(bytes).file, sink),
  findDeclared: (bytes) => masksOf(viewOf(bytes).file, hidesValues),
});
