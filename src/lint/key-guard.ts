import { LF } from "../source/bytes.js";
import { applyEdits, shiftEdits } from "../source/edits.js";
import { type ByteEdit, insert } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import { isFlat } from "../syntax/dialect.js";
import type { Item } from "../syntax/item.js";
import { KeyTable } from "../syntax/key-table.js";
import { visitRepeats } from "../syntax/repeats.js";
import { scan } from "../syntax/scan.js";
import type { LintFile } from "./rule.js";

/** The keys of a larger range are not held as strings: the whole file is counted before and after. */
const LARGE = 2 ** 20;
/** A large file is searched for this many keys, before the memory for a table of them all is spent. */
const MOST_SEARCHES = 2;

/**
 * Withholds a fix that would create a duplicate key in a flat file. It reads the mended lines to see which keys they gain, so it
 * covers every rule: a rename, and any repair that turns a broken line into an entry.
 */
export class KeyGuard {
  private searches = 0;
  private existing: KeyTable | undefined;
  /** For each key that a fix will bring, the lines that it mends, as one number. Two fixes of the same lines bring it once. */
  private readonly claimed = new Map<string, number>();

  constructor(private readonly file: LintFile) {}

  /** Must be asked in file order: of two fixes that lead to one key, the first is allowed. */
  allows(edits: readonly ByteEdit[]): boolean {
    const { source, bytes, dialect } = this.file;
    if (!isFlat(dialect)) return true;
    const { start } = source.lineAround(edits[0]!.start);
    if (!source.isText || edits[0]!.start < start) return true;
    const end = source.lineStart(source.lineAt(Math.max(edits.at(-1)!.start, edits.at(-1)!.end - 1)) + 1);
    if (end - start > LARGE) return this.countRepeats(applyEdits(bytes, edits)) <= this.countRepeats(bytes);
    const before = bytes.subarray(start, end);
    const moved = shiftEdits(edits, -start);
    if (before.at(-1) !== LF) moved.push(insert(before.length, "\n"));
    const after = applyEdits(before, moved);

    const lines = start * 2 * LARGE + (end - start);
    let had: Map<string, number> | undefined;
    this.read(before, (key) => (had ??= new Map()).set(key, (had.get(key) ?? 0) + 1));
    const gained: string[] = [];
    let collides = false;
    this.read(after, (key, { keyHash, keyStart, keyEnd }) => {
      if (had?.get(key)) return void had.set(key, had.get(key)! - 1);
      const claim = this.claimed.get(key);
      collides ||= (claim !== undefined && claim !== lines) || this.exists(key, keyHash, keyStart, keyEnd, after);
      gained.push(key);
    });
    if (collides || (gained.length > 1 && new Set(gained).size < gained.length)) return false;
    for (const key of gained) this.claimed.set(key, lines);
    return true;
  }

  private read(lines: Uint8Array, take: (key: string, item: Item) => void): void {
    this.file.dialect.parse(lines, 0, {
      fault() {},
      pair: (item) => take(byteString(lines, item.keyStart, item.keyEnd), item),
    });
  }

  private countRepeats(bytes: Uint8Array): number {
    let count = 0;
    visitRepeats(bytes, this.file.dialect, () => count++);
    return count;
  }

  private exists(key: string, hash: number, start: number, end: number, lines: Uint8Array): boolean {
    const { source, bytes, dialect } = this.file;
    if (bytes.length <= LARGE || this.searches++ >= MOST_SEARCHES) return this.keys().has(hash, start, end, lines);
    let isFound = false;
    scan(source, dialect, {
      fault() {},
      pair: (item) => (isFound ||= item.keyHash === hash && byteString(bytes, item.keyStart, item.keyEnd) === key),
    });
    return isFound;
  }

  private keys(): KeyTable {
    if (this.existing) return this.existing;
    const table = new KeyTable(this.file.bytes);
    scan(this.file.source, this.file.dialect, {
      fault() {},
      pair: (item) => table.add(item.keyHash, item.keyStart, item.keyEnd),
    });
    return (this.existing = table);
  }
}
