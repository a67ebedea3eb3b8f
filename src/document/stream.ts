import type { Diagnostic } from "../diagnostic/diagnostic.js";
import type { Rule } from "../lint/rule.js";
import { LF } from "../source/bytes.js";
import { LOOK_BACK } from "../source/continuation.js";
import { opensAsText, sniff, SNIFF_LENGTH } from "../source/encoding.js";
import type { Position, Span } from "../source/span.js";
import type { DialectPicker } from "../syntax/dialect.js";
import type { Fault } from "../syntax/fault.js";
import { openSource, scan } from "../syntax/scan.js";
import { type Entry, type EntryOptions, entrySink } from "./entries.js";
import { faultDiagnoser } from "./syntax.js";

export interface StreamSetup extends EntryOptions {
  name: string;
  pickDialect: DialectPicker;
  /** Each line stands alone, as in Kv and VOLL, so it can be given as soon as it is complete. */
  isLineByLine: boolean;
  rules: readonly Rule[];
  showSecrets?: boolean;
}

const BATCH = 64 * 1024;

function shift(found: Entry | Diagnostic, offset: number, lines: number): void {
  if ("type" in found) {
    found.line += lines;
    const spans: Span[] = found.type === "pair" ? [found.span, found.keySpan, found.valueSpan] : [found.span];
    for (const span of spans) Object.assign(span, { start: span.start + offset, end: span.end + offset });
    return;
  }
  const positions = new Set<Position>([found, ...found.labels].flatMap(({ start, end }) => [start, end]));
  for (const position of positions)
    Object.assign(position, { offset: position.offset + offset, line: position.line + lines });
}

/**
 * Takes a file in chunks of any size. `parse`, `parseIter` and `parseStream` all run through this, which is why they
 * agree. Of the lines already given it keeps only those that the wording of a later fault may look back on.
 */
export class ChunkParser {
  private buffer = Buffer.allocUnsafe(1024);
  /** The buffer holds past lines up to `done`, and then bytes not yet read up to `length`. */
  private done = 0;
  private length = 0;
  /** The file offset and the number of lines before the buffer. */
  private offset = 0;
  private lines = 0;
  private state: "sniffing" | "text" | "foreign" = "sniffing";

  constructor(private readonly setup: StreamSetup) {}

  *push(chunk: Uint8Array): Generator<Entry | Diagnostic> {
    for (let at = 0; at < chunk.length; at += BATCH) {
      const part = chunk.subarray(at, at + BATCH);
      if (this.length + part.length > this.buffer.length) {
        this.buffer = Buffer.concat([this.buffer.subarray(0, this.length)], 2 * (this.length + part.length));
      }
      this.buffer.set(part, this.length);
      this.length += part.length;
      if (!this.setup.isLineByLine || this.state === "foreign") continue;

      const held = this.buffer.subarray(0, this.length);
      const wasSniffing = this.state === "sniffing";
      if (wasSniffing && this.length < SNIFF_LENGTH && !opensAsText(held)) continue;
      if (wasSniffing) this.state = sniff(held) ? "foreign" : "text";
      if (this.state === "text" && (wasSniffing || part.includes(LF))) yield* this.read(held.lastIndexOf(LF) + 1);
    }
  }

  *end(): Generator<Entry | Diagnostic> {
    if (this.length > this.done || this.state === "sniffing") yield* this.read(this.length);
  }

  private *read(end: number): Generator<Entry | Diagnostic> {
    const { setup, done, offset, lines } = this;
    if (end === 0 && this.state === "text") return;
    const bytes = this.buffer.subarray(0, end);
    const dialect = setup.pickDialect(bytes, setup.name);
    const source = openSource(setup.name, bytes, dialect, this.state === "text");
    const all: (Entry | Fault)[] = [];
    const sink = entrySink(source, dialect, setup, (found) => all.push(found));
    if (done > 0) dialect.parse(bytes, done, sink);
    else scan(source, dialect, sink);

    const startOf = (found: Entry | Fault): number => ("type" in found ? found.span.start : found.start);
    if (!setup.isLineByLine) all.sort((a, b) => startOf(a) - startOf(b));
    const diagnose = faultDiagnoser(source, dialect, setup.rules, setup.showSecrets);
    for (const found of all) {
      const result = "type" in found ? found : diagnose(found);
      if (offset > 0) shift(result, offset, lines);
      yield result;
    }

    const forgotten = Math.max(0, source.lineCount - LOOK_BACK - 3);
    const from = source.lineStart(forgotten + 1);
    this.buffer.copyWithin(0, from, this.length);
    this.length -= from;
    this.done = end - from;
    this.offset += from;
    this.lines += forgotten;
  }
}
