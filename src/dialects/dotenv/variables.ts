import { bomLength, endOfLine, spells } from "../../source/bytes.js";
import type { Span } from "../../source/span.js";
import { toBytes } from "../../source/utf8.js";
import type { Item } from "../../syntax/item.js";
import { hashOf, KeyTable } from "../../syntax/key-table.js";
import { type EntryText, entryTextOf } from "./entry.js";
import { meaningOf, type Place } from "./meaning.js";
import { parseDotenv } from "./parser.js";

/** Where a file sets its variables. The keys are read only once an entry refers to one, and only as far as needed. */
export class Variables {
  private readonly keys: KeyTable;
  /** The keys up to here are in the table. */
  private reached: number;

  constructor(private readonly bytes: Uint8Array) {
    this.keys = new KeyTable(bytes);
    this.reached = bomLength(bytes);
  }

  /** The key that first sets the variable whose name lies in `text`. */
  firstOf(text: Uint8Array, start: number, end: number): Span | undefined {
    const { keys, bytes } = this;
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
    const { bytes, keys } = this;
    const goal = 2 * this.reached + 2 ** 16;
    const from = this.reached;
    this.reached = bytes.length;
    const pair = ({ start, keyHash, keyStart, keyEnd }: Item): void => {
      if (start > goal) throw (this.reached = start);
      keys.add(keyHash, keyStart, keyEnd);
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
