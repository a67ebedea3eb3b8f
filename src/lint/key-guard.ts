import { RepeatFinder } from "../dialects/repeats.js";
import { isFlat, type Item } from "../dialects/dialect.js";
import { scoped, KeyTable } from "../dialects/key-table.js";
import { scan } from "../dialects/scan.js";
import { bomLength, LF } from "../source/bytes.js";
import { type Span, insert, type Splice } from "../source/span.js";
import { applySplices } from "../source/splice.js";
import { byteString } from "../source/utf8.js";
import type { LintFile } from "./rule.js";

/** The keys of a larger range are not held as strings: the whole file is counted before and after. */
const LARGE = 2 ** 20;

/** In KEVS and KDL, only the fixes of these rules bring a key that was not there. */
const MAKES_KEYS = ["missing-operator", "invalid-key"];
/** How many bytes of such a file are read again to check them. Later ones are withheld, which keeps the time linear. */
const NESTED_BUDGET = 8 * 2 ** 20;

/**
 * Withholds a fix that would create a duplicate key. It reads the mended lines to see which keys they gain, so it
 * covers every rule: a rename, and any repair that turns a broken line into an entry.
 */
export class KeyGuard {
  private existing: KeyTable | undefined;
  /** For each key that a fix will bring, the lines that it mends. Two fixes of the same lines bring it once. */
  private readonly claimed = new Map<string, Span>();

  private readonly allowed: Splice[] = [];
  private repeats: number | undefined;
  private budget = NESTED_BUDGET;

  constructor(private readonly file: LintFile) {}

  /** Must be asked in file order: of two fixes that lead to one key, the first is allowed. */
  allows(edits: readonly Splice[], rule: string): boolean {
    const { source, bytes, dialect } = this.file;
    if (!isFlat(dialect.family)) return !MAKES_KEYS.includes(rule) || this.allowsNested(edits);
    const { start } = source.lineAround(edits[0]!.start);
    if (!source.isText || edits[0]!.start < start) return true;
    const end = source.lineStart(source.lineAt(Math.max(edits.at(-1)!.start, edits.at(-1)!.end - 1)) + 1);
    if (end - start > LARGE) return this.countRepeats(applySplices(bytes, edits)) <= this.countRepeats(bytes);
    const before = bytes.subarray(start, end);
    const moved = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
    if (before.at(-1) !== LF) moved.push(insert(before.length, "\n"));
    const after = applySplices(before, moved);

    const had = new Map<string, number>();
    this.read(before, (key) => had.set(key, (had.get(key) ?? 0) + 1));
    const gained = new Set<string>();
    let collides = false;
    this.read(after, (key, { keyHash, keyStart, keyEnd }) => {
      if (had.get(key)) return void had.set(key, had.get(key)! - 1);
      const claim = this.claimed.get(key);
      const isClaimed = claim !== undefined && (claim.start !== start || claim.end !== end);
      collides ||= gained.has(key) || isClaimed || this.keys().has(keyHash, keyStart, keyEnd, after);
      gained.add(key);
    });
    if (!collides) for (const key of gained) this.claimed.set(key, { start, end });
    return !collides;
  }

  /** A line alone does not tell its scope, so the whole file is read with this fix and those allowed before it. */
  private allowsNested(edits: readonly Splice[]): boolean {
    const { bytes } = this.file;
    this.budget -= bytes.length;
    if (this.budget < 0 || edits[0]!.start < (this.allowed.at(-1)?.end ?? 0)) return false;
    this.repeats ??= this.countRepeats(bytes);
    if (this.countRepeats(applySplices(bytes, [...this.allowed, ...edits])) > this.repeats) return false;
    this.allowed.push(...edits);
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
    let scope = 0;
    const { dialect } = this.file;
    const repeats = new RepeatFinder(bytes, dialect, () => count++);
    dialect.parse(bytes, bomLength(bytes), {
      fault: ({ kind }) => kind === "duplicate-key" && count++,
      open: () => scope++,
      pair({ keyHash, keyStart, keyEnd }) {
        // The KEVS parser counts its own.
        if (keyStart !== -1 && dialect.family !== "kevs") repeats.add(scoped(keyHash, scope), keyStart, keyEnd);
      },
    });
    repeats.finish();
    return count;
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
