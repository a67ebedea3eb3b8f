import { skipBlanks } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import type { Dialect } from "../syntax/dialect.js";
import { scan } from "../syntax/scan.js";

/** The keys of a file of a flat dialect. */
export interface Example {
  source: Source;
  /** Each key, at the place where it first stands. */
  keys: ReadonlyMap<string, Span>;
  /** Keys that stand only in a comment (`# PORT=80`), which is how an example file lists optional ones. */
  commented: ReadonlySet<string>;
  /** Keys that stand at the start of a line with an error. */
  broken: ReadonlySet<string>;
}

export function readKeys(source: Source, dialect: Dialect): Example {
  const { bytes } = source;
  const keys = new Map<string, Span>();
  const commented = new Set<string>();
  const broken = new Set<string>();
  const name = dialect.family === "ecf" ? "[^:]*[^:\\s]" : "[\\w.-]+";
  const inComment = new RegExp(`^#+\\s*(?:export\\s+)?(${name})\\s*${dialect.family === "ecf" ? ":" : "="}`);
  const onBadLine = new RegExp(`^(?:export\\s+)?(${name})`);
  const note = (into: Set<string>, pattern: RegExp, start: number, end: number): void => {
    const key = pattern.exec(byteString(bytes, start, Math.min(end, start + 200)))?.[1];
    if (key) into.add(key);
  };
  scan(source, dialect, {
    pair({ keyStart: start, keyEnd: end }) {
      const key = dialect.key(bytes, start, end);
      if (!keys.has(key)) keys.set(key, { start, end });
    },
    comment: (start, end) => note(commented, inComment, start, end),
    fault(fault) {
      const { start, end } = source.lineAround(fault.start);
      note(broken, onBadLine, skipBlanks(bytes, start, end), end);
    },
  });
  return { source, keys, commented, broken };
}
