import { readEnvFile } from "../compose/env-file.js";
import type { EnvEntry } from "../compose/types.js";
import { entryHeadOf } from "../source/entry-head.js";
import { type Span, spanAt } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import type { Dialect } from "../syntax/dialect.js";
import { readTree } from "../syntax/tree.js";
import type { TracedFile } from "./types.js";

/** Reads a file of a flat dialect. `name` is its path as a report shows it. */
export function readTracedFile(path: string, name: string, bytes: Uint8Array, dialect: Dialect): TracedFile {
  const { source, root, faults, comments } = readTree(name, bytes, dialect);
  const env = readEnvFile(path, name, bytes);
  const file: TracedFile = {
    path,
    source,
    text: env.text,
    readers: dialect.loaders?.readers,
    entries: [],
    comments: [],
  };

  function entryIn({ start, end }: Span, isComment: boolean): EnvEntry[] {
    const head = entryHeadOf(byteString(bytes, start, Math.min(end, start + 200)));
    if (!head || head.isComment !== isComment || (isComment && head.operator !== "=")) return [];
    const span = spanAt(start + head.keyStart, head.key.length);
    return [{ name: head.key, file, span, value: { start: start + head.valueStart, end }, uses: [] }];
  }

  const sound: EnvEntry[] = dialect.loaders
    ? env.entries.map((entry) => ({ ...entry, file, uses: entry.uses.map((use) => ({ ...use, file })) }))
    : root.children.map(({ key, keyStart, keyEnd, valueStart, valueEnd }) => ({
        name: key!,
        file,
        span: { start: keyStart, end: keyEnd },
        value: { start: valueStart, end: valueEnd },
        uses: [],
      }));
  const broken = source.isText ? faults.flatMap(({ start }) => entryIn(source.lineAround(start), false)) : [];
  const byStart = new Map([...broken, ...sound].map((entry) => [entry.span.start, entry]));
  file.entries = [...byStart.values()].sort((a, b) => a.span.start - b.span.start);
  file.comments = comments.flatMap((comment) => entryIn(comment, true));
  return file;
}
