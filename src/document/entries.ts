import type { Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import { decode } from "../source/utf8.js";
import { type Dialect, isFlat } from "../syntax/dialect.js";
import type { Fault } from "../syntax/fault.js";
import type { Item, Sink } from "../syntax/item.js";
import type { Scalar } from "../syntax/value.js";

interface Placed {
  line: number;
  /** In bytes, without indentation and line end. */
  span: Span;
}

export interface PairEntry extends Placed {
  type: "pair";
  /** In KEVS and KDL, `path` joined with dots. */
  key: string;
  /** A typed value is given as its text; `data` has the value itself. */
  value: string;
  keySpan: Span;
  /** The value as written, with its quotes. */
  valueSpan: Span;
  /** Only in ECF, KEVS and KDL. */
  data?: Scalar;
  /** Only in KEVS and KDL: the keys, node names and indexes that lead to the value. */
  path?: (string | number)[];
}

export type Entry = PairEntry | (Placed & ({ type: "comment" | "shebang"; text: string } | { type: "blank" }));

/** Which entries to give besides pairs. */
export interface EntryOptions {
  comments?: boolean;
  blanks?: boolean;
  shebang?: boolean;
}

/** A sink that makes entries of what a parser finds. */
export function entrySink(
  source: Source,
  dialect: Dialect,
  options: EntryOptions,
  emit: (found: Entry | Fault) => void,
): Sink {
  const { bytes } = source;
  const isTyped = !dialect.isTextual;
  const isNested = !isFlat(dialect);
  const path: (string | number)[] = [];
  const counts = [0];
  const place = (start: number, end: number): Placed => ({ line: source.lineAt(start), span: { start, end } });
  const stepOf = (item: Item): string | number =>
    item.keyStart === -1 ? counts[counts.length - 1]!++ : dialect.key(bytes, item.keyStart, item.keyEnd);
  return {
    fault: emit,
    open(item) {
      path.push(stepOf(item));
      counts.push(0);
    },
    close() {
      path.pop();
      counts.pop();
    },
    pair(item) {
      const data = dialect.value(bytes, item);
      const step = stepOf(item);
      const entry: PairEntry = {
        type: "pair",
        key: isNested ? [...path, step].join(".") : String(step),
        value: data === null ? dialect.spelling.nullText : String(data),
        line: source.lineAt(item.start),
        span: { start: item.start, end: item.end },
        keySpan:
          item.keyStart === -1 ? { start: item.start, end: item.start } : { start: item.keyStart, end: item.keyEnd },
        valueSpan: { start: item.valueStart, end: item.valueEnd },
      };
      if (isTyped) entry.data = data;
      if (isNested) entry.path = [...path, step];
      emit(entry);
    },
    comment: (start, end) =>
      options.comments &&
      emit({ type: "comment", text: dialect.commentText(decode(bytes, start, end)), ...place(start, end) }),
    blank: (start, end) => options.blanks && emit({ type: "blank", ...place(start, end) }),
    shebang: (start, end) =>
      options.shebang && emit({ type: "shebang", text: decode(bytes, start, end), ...place(start, end) }),
  };
}
