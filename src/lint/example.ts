import type { Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import type { Tree } from "../syntax/tree.js";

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

export function readKeys({ source, bytes, dialect, root, comments, faults }: Tree): Example {
  const keys = new Map<string, Span>();
  for (const { key, keyStart, keyEnd } of root.children)
    if (!keys.has(key!)) keys.set(key!, { start: keyStart, end: keyEnd });

  const operator = dialect.spelling.operator.trim();
  const name = dialect.keys ? "[\\w.-]+" : `[^${operator}]*[^${operator}\\s]`;
  const keysAt = (spans: Span[], pattern: RegExp): Set<string> =>
    new Set(
      spans.flatMap(({ start, end }) => pattern.exec(byteString(bytes, start, Math.min(end, start + 200)))?.[1] ?? []),
    );
  return {
    source,
    keys,
    commented: keysAt(comments, new RegExp(`^#+\\s*(?:export\\s+)?(${name})\\s*${operator}`)),
    broken: keysAt(
      faults.map((fault) => source.lineAround(fault.start)),
      new RegExp(`^[ \\t]*(?:export\\s+)?(${name})`),
    ),
  };
}
