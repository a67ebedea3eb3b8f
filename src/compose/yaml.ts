import { EVENT_ID, getScalarValue, type MappingEvent, SCALAR_STYLE, type SequenceEvent } from "js-yaml";
import type { Span } from "../source/span.js";
import { readEvents, YamlError } from "./events.js";
import type { List, Mapping, Node, Scalar } from "./nodes.js";

/** What aliases may add to a file, in nodes. */
const MOST_REPEATED = 1_000_000;
const CHARACTERS_IN_A_NODE = 16;
const NULL = /^(?:|~|null|Null|NULL)$/;

const STYLES = {
  [SCALAR_STYLE.PLAIN]: "plain",
  [SCALAR_STYLE.SINGLE_QUOTED]: "quoted",
  [SCALAR_STYLE.DOUBLE_QUOTED]: "quoted",
  [SCALAR_STYLE.LITERAL_BLOCK]: "block",
  [SCALAR_STYLE.FOLDED_BLOCK]: "block",
} as const;

export interface Yaml {
  documents: Node[];
  /** The text of every key and value, in file order. A `#` in one of these starts no comment. */
  scalars: Span[];
}

/** Turns indexes of a text into offsets of its UTF-8 bytes. It is quick for indexes that come in order. */
export function offsetsIn(text: string): (index: number) => number {
  let at = 0;
  let offset = 0;
  return (index) => {
    if (index < at) at = offset = 0;
    for (; at < index; at++) {
      const unit = text.charCodeAt(at);
      const isHalfOfPair = unit >= 0xd800 && unit <= 0xdfff;
      offset += unit < 0x80 ? 1 : unit < 0x800 || isHalfOfPair ? 2 : 3;
    }
    return offset;
  };
}

/** A mapping's own keys beat merged ones wherever `<<` stands, and an earlier merged mapping beats a later one. */
function addEntry({ entries }: Mapping, key: Node, value: Node): void {
  if (key.kind !== "scalar") return;
  if (key.text !== "<<" || key.style !== "plain") return void entries.set(key.text, { key, value });
  for (const merged of value.kind === "list" ? value.items : [value])
    for (const [name, entry] of merged.kind === "mapping" ? merged.entries : [])
      if (!entries.has(name)) entries.set(name, entry);
}

/** An alias gives the very node of its anchor, so spans lead to where a value is written. Throws a `YamlError`. */
export function readYaml(text: string): Yaml {
  const { events, indexOf } = readEvents(text);
  const offsetOf = offsetsIn(text);
  const slice = (start: number, end: number): string => (start < 0 ? "" : text.slice(indexOf(start), indexOf(end)));
  const yaml: Yaml = { documents: [], scalars: [] };
  const anchors = new Map<string, Node>();
  const open: { node: List | Mapping; event: SequenceEvent | MappingEvent; key?: Node | undefined }[] = [];
  let repeated = 0;

  function add(node: Node, anchor: string): void {
    if (anchor !== "") anchors.set(anchor, node);
    const parent = open.at(-1);
    if (!parent) return void yaml.documents.push(node);
    parent.node.size += node.size;
    if (parent.node.kind === "list") return void parent.node.items.push(node);
    if (parent.key) addEntry(parent.node, parent.key, node);
    parent.key = parent.key ? undefined : node;
  }

  for (const event of events) {
    if (event.type === EVENT_ID.SCALAR) {
      const isEmpty = event.valueStart < 0;
      const [valueStart, valueEnd] = [indexOf(event.valueStart), indexOf(event.valueEnd)];
      const start = isEmpty ? (yaml.scalars.at(-1)?.end ?? 0) : offsetOf(valueStart);
      const value = getScalarValue(text, { ...event, valueStart, valueEnd });
      const style = STYLES[event.style];
      const tag = slice(event.tagStart, event.tagEnd);
      const isNull = style === "plain" && tag !== "!!str" && NULL.test(value);
      const end = isEmpty ? start : offsetOf(valueEnd);
      const size = 1 + Math.floor(value.length / CHARACTERS_IN_A_NODE);
      const scalar: Scalar = { kind: "scalar", tag, size, text: value, style, isNull, start, end };
      yaml.scalars.push(scalar);
      add(scalar, slice(event.anchorStart, event.anchorEnd));
    } else if (event.type === EVENT_ID.SEQUENCE) {
      open.push({ event, node: { kind: "list", tag: slice(event.tagStart, event.tagEnd), size: 1, items: [] } });
    } else if (event.type === EVENT_ID.MAPPING) {
      const tag = slice(event.tagStart, event.tagEnd);
      open.push({ event, node: { kind: "mapping", tag, size: 1, entries: new Map() } });
    } else if (event.type === EVENT_ID.ALIAS) {
      const node = anchors.get(slice(event.anchorStart, event.anchorEnd));
      const at = indexOf(event.anchorStart);
      if (!node) throw new YamlError("an alias has no finished anchor before it", at);
      if ((repeated += node.size) > MOST_REPEATED) throw new YamlError("its aliases grow too large", at);
      add(node, "");
    } else if (event.type === EVENT_ID.POP) {
      const closed = open.pop();
      if (closed) add(closed.node, slice(closed.event.anchorStart, closed.event.anchorEnd));
    }
  }
  return yaml;
}
