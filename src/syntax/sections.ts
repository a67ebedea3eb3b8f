import { bomLength, find, LF, startOfLine, trimBlanks } from "../source/bytes.js";
import { firstEndingAfter, type Span } from "../source/span.js";
import type { Dialect } from "./dialect.js";
import type { Sink } from "./item.js";
import { indentAt } from "./recovery.js";

// A parser cannot start just anywhere: a line may lie in a string, a comment or a list. So a large file is cut where the
// parser itself saw an item start, and each section is read as if the file held nothing else but the blocks around it.

/** Recovery weighs all of a file, so one of up to this size is read whole. */
const SMALL_FILE = 32 * 1024;
const SECTION = 2 * 1024;
/** A fault may lie inside a string, so it serves for a cut only after this many bytes with nothing better. */
const LONG_SECTION = 32 * 1024;

interface Block {
  /** From its start to its first child. */
  head: Span;
  /** From its closer on, if it has one. */
  tail?: Span;
}

interface Cut extends Span {
  /** The blocks that are open at `start`, outermost first. */
  blocks: readonly Block[];
}

/** A part of a file, which stands at `shift` in a text that can be read alone. */
export interface Section extends Span {
  text: Uint8Array;
  shift: number;
}

/** Passes all on to `sink`, and adds to `cuts`. It makes no object for an item. */
function cuttingSink(bytes: Uint8Array, { shape }: Dialect, cuts: Cut[], sink: Sink): Sink {
  const starts: number[] = [];
  const firstChildren: number[] = [];
  /** Those of the open blocks that hold a cut. */
  const blocks: Block[] = [];
  let depth = 0;
  let last = 0;

  function cut(at: number): void {
    last = at;
    for (let level = blocks.length; level < depth; level++) {
      const end = trimBlanks(bytes, 0, firstChildren[level]!);
      blocks.push({ head: { start: trimBlanks(bytes, 0, starts[level]!), end } });
    }
    const start = trimBlanks(bytes, 0, at);
    cuts.at(-1)!.end = start;
    cuts.push({ start, end: bytes.length, blocks: [...blocks] });
  }

  function child(at: number): void {
    if (depth > 0 && firstChildren[depth - 1] === -1) firstChildren[depth - 1] = at;
    if (at - last >= SECTION) cut(at);
  }

  return {
    ...sink,
    pair(item) {
      if (shape !== "nodes") child(item.start);
      sink.pair(item);
    },
    open(item) {
      child(item.start);
      starts[depth] = item.start;
      firstChildren[depth++] = -1;
      sink.open?.(item);
    },
    close(opener, closer, end) {
      if (blocks.length === depth--)
        blocks.pop()!.tail = { start: trimBlanks(bytes, 0, closer < 0 ? end : closer), end };
      sink.close?.(opener, closer, end);
    },
    comment(start, end, traits) {
      if (start - last >= SECTION && indentAt(bytes, start) !== -1) child(start);
      sink.comment?.(start, end, traits);
    },
    fault(fault) {
      if (fault.start - last >= LONG_SECTION && indentAt(bytes, fault.start) !== -1) child(fault.start);
      sink.fault(fault);
    },
  };
}

const LINE_END = Uint8Array.of(LF);

function sectionOf(bytes: Uint8Array, { start, end, blocks }: Cut, next: Cut | undefined): Section {
  const slice = (span: Span): Uint8Array => bytes.subarray(span.start, span.end);
  const heads = blocks.map(({ head }) => slice(head));
  const tails = (next?.blocks ?? []).toReversed().flatMap(({ tail }) => (tail ? [LINE_END, slice(tail)] : []));
  const body = slice({ start, end });
  const text = heads.length + tails.length > 0 ? Buffer.concat([...heads, body, ...tails]) : body;
  return { start, end, text, shift: heads.reduce((sum, head) => sum + head.length, 0) };
}

export class Sections {
  private cuts: Cut[] | undefined = undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly dialect: Dialect,
  ) {}

  /** The dialect for one who reads the whole file anyway, so that the cuts need no pass of their own. */
  watched(): Dialect {
    const { dialect } = this;
    if (this.bytes.length <= SMALL_FILE) return dialect;
    const parse: Dialect["parse"] = (bytes, from, sink) => {
      if (this.cuts || bytes !== this.bytes || from !== bomLength(bytes)) return dialect.parse(bytes, from, sink);
      const cuts = [{ start: 0, end: bytes.length, blocks: [] }];
      dialect.parse(bytes, from, cuttingSink(bytes, dialect, cuts, sink));
      this.cuts = cuts;
    };
    return { ...dialect, parse };
  }

  around(offset: number): Section {
    const { bytes } = this;
    if (this.dialect.isLineByLine) {
      const start = startOfLine(bytes, offset);
      const end = Math.min(find(bytes, LF, offset, bytes.length) + 1, bytes.length);
      return sectionOf(bytes, { start, end, blocks: [] }, undefined);
    }
    if (bytes.length <= SMALL_FILE) return { start: 0, end: bytes.length, text: bytes, shift: 0 };
    if (!this.cuts) this.watched().parse(bytes, bomLength(bytes), { wantsDropped: true, pair() {}, fault() {} });
    const cuts = this.cuts!;
    const index = firstEndingAfter(cuts, offset);
    return sectionOf(bytes, cuts[index]!, cuts[index + 1]);
  }
}
