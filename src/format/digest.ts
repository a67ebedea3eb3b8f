import { bomLength, CR, isBlank } from "../source/bytes.js";
import type { Span } from "../source/span.js";
import { toBytes } from "../source/utf8.js";
import { type Dialect, isFlat } from "../syntax/dialect.js";
import type { Item } from "../syntax/item.js";

// A result is compared with its original by hashes, since two trees of a large file would take many times its size.

/** Two 32-bit hashes. They guard against our own mistakes, and need not withstand an adversary. */
class Hash {
  private readonly state = Int32Array.of(0x811c9dc5, 0x2545f491);

  number(value: number): void {
    const { state } = this;
    state[0] = Math.imul(state[0]! ^ value, 0x01000193);
    state[1] = Math.imul((state[1]! ^ (state[1]! >>> 15)) + value, 0x2c1b3c6d);
  }

  bytes(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end; at++) this.number(bytes[at]!);
    this.number(-1);
  }

  text(text: string): void {
    for (let at = 0; at < text.length; at++) this.number(text.charCodeAt(at));
    this.number(-1);
  }

  toString(): string {
    return this.state.join();
  }
}

const [PAIR, OPEN, CLOSE] = [-2, -3, -4];

export interface Digest {
  hash: string;
  /** Without a missing final line end. */
  faults: number;
}

/** Stands for each token and comment as it is spelled, and for how they nest. */
export function digestSpelling(bytes: Uint8Array, dialect: Dialect, ignoresRepeats: boolean): Digest {
  const hash = new Hash();
  let faults = 0;
  dialect.parse(bytes, bomLength(bytes), {
    wantsDropped: true,
    ignoresRepeats,
    fault: ({ kind }) => void (kind !== "missing-final-eol" && faults++),
    // A flat file's last line may become an entry only with its line end. Its tokens say all.
    pair: isFlat(dialect) ? () => {} : () => hash.number(PAIR),
    open: () => hash.number(OPEN),
    close: () => hash.number(CLOSE),
    token(kind, start, end) {
      if (end <= start) return;
      hash.number(kind.charCodeAt(0));
      let last = end;
      if (kind === "comment") while (isBlank(bytes[last - 1]) || bytes[last - 1] === CR) last--;
      hash.bytes(bytes, start, last);
    },
  });
  return { hash: String(hash), faults };
}

/** Stands for the data, however it is spelled. */
export function digestData(bytes: Uint8Array, dialect: Dialect): Digest & { comments: Span[] } {
  const hash = new Hash();
  const comments: Span[] = [];
  let faults = 0;
  const addNames = (event: number, { keyStart, keyEnd, typeStart, typeEnd }: Item): void => {
    hash.number(event);
    if (keyStart !== -1) hash.text(dialect.key(bytes, keyStart, keyEnd));
    hash.number(event);
    if (typeStart !== -1) hash.text(dialect.key(bytes, typeStart, typeEnd));
  };
  dialect.parse(bytes, bomLength(bytes), {
    fault: () => void faults++,
    pair(item) {
      addNames(PAIR, item);
      const value = dialect.value(bytes, item);
      hash.text(typeof value);
      hash.text(String(value));
    },
    open: (item) => addNames(OPEN, item),
    close: () => hash.number(CLOSE),
    comment: (start, end) => void comments.push({ start, end }),
  });
  return { hash: String(hash), faults, comments };
}

/** Whether each old comment is still one, or part of one, in the same order. */
export function keepsComments(before: Uint8Array, old: Span[], after: Uint8Array, now: Span[]): boolean {
  const text = toBytes(after) as Buffer;
  let index = 0;
  let reached = 0;
  return old.every(({ start, end }) => {
    for (; index < now.length; index++) {
      const from = Math.max(reached, now[index]!.start);
      const at = text.subarray(from, now[index]!.end).indexOf(before.subarray(start, end));
      if (at === -1) continue;
      reached = from + at + end - start;
      return true;
    }
    return false;
  });
}
