import { bomLength, LF, startOfLine, startOfNextLine } from "../../source/bytes.js";
import { applyEdits, shiftEdits } from "../../source/edits.js";
import { type ByteEdit, firstEndingAfter, type Span } from "../../source/span.js";
import { byteString, decode } from "../../source/utf8.js";
import { MULTILINE } from "../../syntax/item.js";
import { layoutOf } from "../../syntax/layout/lines.js";
import type { Layout } from "../../syntax/layout/types.js";
import type { Reading } from "../../syntax/loader.js";
import { LOADERS } from "../../loaders/models/index.js";
import { parseDotenv } from "./parser.js";

// An edit is made only if no loader notices it. That is judged first on its own line. Then probes show which lines some
// loader takes for part of another, and at last the whole text is read again.

/** A file up to this size is read whole by each loader. A larger one, from its first line that may run on. */
const SMALL = 256 * 1024;
/** The loaders' models hold a text many times over, so more than this is left as it is. */
const LARGEST = 4 * 1024 * 1024;
/** How much text may be read again in the search for an edit that only the whole file shows to be harmful. */
const SEARCHED = 2 * 1024 * 1024;
const REMEMBERED = 10_000;
/** Docker refuses a line by its length, from a little above this. */
const LONG_LINE = 60_000;

const NO_VARIABLES = new Map<string, string>();
const PROBE = "VOLL_LINT_PROBE_";
/** A line that ends where it seems to, for every loader. */
const PLAIN_LINE =
  /^[ \t]*(?:#[^\\\r]*|(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*(?:"[^"\\`$]*"|'[^'\\]*'|(?:[^"'`\\$(<&|\r#]|\$\{\w+\}|[&|]\w)*)(?:[ \t]+#[^"'`\\\r]*)?)?\s*$/;

/** The blanks around `=` matter to a shell, and those before a comment to Docker and systemd. */
const propose = layoutOf({ indent: "", gap: (before) => (before === "keyword" ? "space" : "kept") });

const readAll = (text: string): Reading[] => Object.values(LOADERS).map((loader) => loader.read(text, NO_VARIABLES));

function isReadAs(text: string, readings: readonly Reading[]): boolean {
  return Object.values(LOADERS).every((loader, index) => {
    const [old, now] = [readings[index]!, loader.read(text, NO_VARIABLES)];
    if (!old.refusal !== !now.refusal || !old.unknown !== !now.unknown) return false;
    if (now.commands.length > old.commands.length || now.values.size !== old.values.size) return false;
    for (const [key, value] of old.values) if (now.values.get(key) !== value) return false;
    return true;
  });
}

/** A text with its words made alike. Lines of one shape get one verdict. */
const shapeOf = (text: string): string =>
  text.replace(/(?!export\b)\b\w[\w./:@,+%-]*/g, "a").replace(/a(?: a){2,}/g, "a a");

function remembered(verdicts: Map<string, boolean>, key: string, judge: () => boolean): boolean {
  if (key.length > 1000) return judge();
  let verdict = verdicts.get(key);
  if (verdict === undefined) {
    if (verdicts.size === REMEMBERED) verdicts.clear();
    verdicts.set(key, (verdict = judge()));
  }
  return verdict;
}

/** The lines of a file, where a value over several lines makes one. */
class Statements {
  private readonly multiline: Span[] = [];
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly bytes: Uint8Array) {
    parseDotenv(bytes, bomLength(bytes), {
      fault() {},
      pair: ({ traits, start, end }) => {
        if (traits & MULTILINE) this.multiline.push({ start: this.lineStart(start), end: startOfNextLine(bytes, end) });
      },
    });
  }

  private lineStart(at: number): number {
    return startOfLine(this.bytes, at);
  }

  around(start: number, end: number): Span {
    const value = this.multiline[firstEndingAfter(this.multiline, Math.min(start, this.bytes.length - 1))];
    if (value && value.start <= start && this.lineStart(start) < value.end) return value;
    return { start: this.lineStart(start), end: startOfNextLine(this.bytes, end) };
  }

  /** Whether no loader notices an edit, between two plain entries. */
  allows(start: number, end: number, text: string): boolean {
    const { bytes } = this;
    const line = this.around(start, end);
    const head = (bomLength(bytes, line.start) > 0 ? "" : "BEFORE=1\n") + decode(bytes, line.start, start);
    const tail = decode(bytes, end, line.end) + (bytes[line.end - 1] === LF ? "AFTER=1\n" : "");
    const old = decode(bytes, start, end);
    const judge = (): boolean => isReadAs(head + text + tail, readAll(head + old + tail));
    if (line.end - line.start > LONG_LINE) return judge();
    return remembered(this.verdicts, shapeOf(`${head}\0${old}\0${text}\0${tail}`), judge);
  }

  /** The start of the first line from which some loader may read on. */
  findOpen(): number {
    const { bytes } = this;
    const verdicts = new Map<string, boolean>();
    for (let at = bomLength(bytes), end; at < bytes.length; at = end) {
      ({ end } = this.around(at, at));
      if (end - at < 1000 && PLAIN_LINE.test(byteString(bytes, at, end))) continue;
      const text = decode(bytes, at, end);
      const isClosed = (): boolean =>
        readAll(`${text}\n${PROBE}=1\nA='a'\nB="b"\n`).every(
          ({ values, refusal }, index) =>
            values.get(PROBE) === "1" || (refusal && Object.values(LOADERS)[index] === LOADERS.docker),
        );
      if (!remembered(verdicts, shapeOf(text), isClosed)) return at;
    }
    return bytes.length;
  }
}

/** The line starts, of those given in order, at which some loader would not see an entry. */
function findSwallowed(bytes: Uint8Array, from: number, places: readonly number[]): Set<number> {
  let text = "";
  let copied = from;
  const indexes = places.map((at) => {
    text += decode(bytes, copied, (copied = at));
    return (text += `${PROBE}${at}=1\n`).length;
  });
  text += decode(bytes, copied);
  const swallowed = new Set<number>();
  for (const loader of Object.values(LOADERS)) {
    const { values, refusal } = loader.read(text, NO_VARIABLES);
    // Only a shell keeps what it has read before it refuses.
    const reached = !refusal ? Infinity : loader === LOADERS.shell ? refusal.at : 0;
    for (const [index, at] of places.entries())
      if (indexes[index]! <= reached && values.get(PROBE + at) !== "1") swallowed.add(at);
  }
  return swallowed;
}

/** Of edits from `from` on, those that no loader notices in the text from there. */
function unnoticed(bytes: Uint8Array, from: number, statements: Statements, proposed: readonly ByteEdit[]): ByteEdit[] {
  const lines = proposed.map(({ start, end }) => statements.around(start, end));
  const places = [...new Set(lines.flatMap(({ start, end }) => [start, end]))]
    .filter((at) => at > from && bytes[at - 1] === LF)
    .toSorted((a, b) => a - b);
  const swallowed = findSwallowed(bytes, from, places);
  const edits = proposed.filter((_, index) => !swallowed.has(lines[index]!.start) && !swallowed.has(lines[index]!.end));

  const rest = bytes.subarray(from);
  const readings = readAll(decode(rest));
  let tries = Math.max(1, Math.floor(SEARCHED / Math.max(rest.length, 1024)));
  let taken: ByteEdit[] = [];
  const take = (some: readonly ByteEdit[]): void => {
    if (some.length === 0 || tries-- <= 0) return;
    const all = [...taken, ...some];
    if (isReadAs(decode(applyEdits(rest, shiftEdits(all, -from))), readings)) taken = all;
    else if (some.length > 1)
      for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)]) take(half);
  };
  take(edits);
  return taken;
}

export const dotenvLayout: Layout = (bytes, dialect, indent, edit) => {
  let statements: Statements | undefined;
  let from = 0;
  const doubtful: ByteEdit[] = [];
  propose(bytes, dialect, indent, (start, end, text) => {
    if (!statements) {
      statements = new Statements(bytes);
      if (bytes.length > SMALL) from = statements.findOpen();
    }
    const isSure = start < from || (from > 0 && from === bytes.length);
    if ((!isSure && bytes.length - from > LARGEST) || !statements.allows(start, end, text)) return;
    if (isSure) edit(start, end, text);
    else doubtful.push({ start, end, text });
  });
  if (statements && doubtful.length > 0)
    for (const { start, end, text } of unnoticed(bytes, from, statements, doubtful)) edit(start, end, text);
};
