import { bomLength, DOLLAR, endOfLine, OPEN_BRACE, spells } from "../../source/bytes.js";
import type { Span } from "../../source/span.js";
import { toBytes } from "../../source/utf8.js";
import type { Item } from "../../syntax/item.js";
import { hashOf, KeyTable, spread } from "../../syntax/key-table.js";
import { IDENTIFIER_KEYS } from "../../syntax/keys.js";
import { type EntryText, entryTextOf } from "./entry.js";
import { meaningOf, type Place } from "./meaning.js";
import { parseDotenv } from "./parser.js";

const LARGE = 2 ** 20;
const CELL_BITS = 19;

const cellOf = (hash: number): number => spread(hash) >>> (32 - CELL_BITS);

/** Marks the hash of each name that follows a `$`. A table of all keys would take longer to fill than the file to check. */
function markReferences(bytes: Uint8Array): Uint8Array {
  const cells = new Uint8Array(2 ** CELL_BITS);
  for (let at = bytes.indexOf(DOLLAR); at !== -1; at = bytes.indexOf(DOLLAR, at + 1)) {
    const start = bytes[at + 1] === OPEN_BRACE ? at + 2 : at + 1;
    let end = start;
    while (end < bytes.length && IDENTIFIER_KEYS[bytes[end]!] !== 0) end++;
    cells[cellOf(hashOf(bytes, start, end))] = 1;
  }
  return cells;
}

/** Where a file sets its variables. The keys are read only once an entry refers to one, and only as far as needed. */
export class Variables {
  private readonly keys: KeyTable;
  /** In a large file, the table takes only the keys that may be referred to. */
  private readonly wanted: Uint8Array | undefined;
  /** The keys up to here are in the table. */
  private reached: number;

  constructor(private readonly bytes: Uint8Array) {
    this.keys = new KeyTable(bytes);
    this.reached = bomLength(bytes);
    this.wanted = bytes.length > LARGE ? markReferences(bytes) : undefined;
  }

  /** The key that first sets the variable whose name lies in `text`. */
  firstOf(text: Uint8Array, start: number, end: number): Span | undefined {
    const { bytes, keys } = this;
    const hash = hashOf(text, start, end);
    while (!keys.has(hash, start, end, text)) {
      if (this.reached >= bytes.length) return undefined;
      this.readOn();
    }
    return { start: keys.foundStart, end: keys.foundEnd };
  }

  first(name: string): Span | undefined {
    return this.firstOf(toBytes(name), 0, name.length);
  }

  /** Each step reads as much again as all before it. */
  private readOn(): void {
    const { bytes, keys, wanted } = this;
    const goal = 2 * this.reached + 2 ** 16;
    const from = this.reached;
    this.reached = bytes.length;
    const pair = ({ start, keyHash, keyStart, keyEnd }: Item): void => {
      if (start > goal) throw (this.reached = start);
      if (wanted === undefined || wanted[cellOf(keyHash)] === 1) keys.add(keyHash, keyStart, keyEnd);
    };
    try {
      parseDotenv(bytes, from, { fault() {}, pair });
    } catch (thrown) {
      if (thrown !== this.reached) throw thrown;
    }
  }

  /** The text that a variable has at an offset, if one plain entry above gives it, or else the first one below. */
  textAt(name: string, offset: number): { text: string; span: Span } | undefined {
    const { bytes } = this;
    const key = this.first(name);
    if (!key || offset - key.start > 2 ** 17) return undefined;
    let last: (EntryText & Span) | undefined;
    parseDotenv(bytes.subarray(0, key.start > offset ? endOfLine(bytes, key.start) : offset), key.start, {
      fault() {},
      pair: (item) => spells(bytes, item.keyStart, item.keyEnd, name) && (last = entryTextOf(bytes, item)),
    });
    const [parts] = last ? meaningOf(name, last.value, () => "above").readings : [];
    const isPlain = parts?.length === 1 && typeof parts[0] === "string";
    return isPlain ? { text: String(parts[0]), span: last! } : undefined;
  }
}

export const placeFrom = (key: Span | undefined, keyStart: number): Place =>
  !key ? "nowhere" : key.start < keyStart ? "above" : key.start === keyStart ? "self" : "below";
