import { LAYOUTS } from "../dialects/layouts.js";
import { patch } from "../source/patch.js";
import type { ByteEdit, EditVisitor } from "../source/span.js";
import { digestSpelling } from "./digest.js";
import { findRefusal, refuseResult, type Rewritten, type Subject } from "./refusal.js";

/** Lays a file out in one batch of edits, and reads the result again. `indent` is one level, or else the file's own. */
export function formatFile(subject: Subject, indent: string | undefined, onEdit?: EditVisitor): Rewritten {
  const { name, path = name, bytes, pickDialect } = subject;
  const dialect = pickDialect(bytes, path);
  const before = digestSpelling(bytes, dialect, false);
  const refused = findRefusal(subject, dialect, before.faults);
  if (refused) return refused;
  const output = patch(bytes, (edit) =>
    LAYOUTS[dialect.family](bytes, dialect, indent, (start, end, text) => {
      edit(start, end, text);
      onEdit?.(start, end, text);
    }),
  );
  if (output === bytes) return { bytes };
  const after = digestSpelling(output, dialect, true);
  const isSame = after.hash === before.hash && after.faults <= before.faults;
  return isSame ? { bytes: output } : refuseResult(subject, dialect, "formatting");
}

/** The same as small, ordered, disjoint edits of white space, for an editor. A file that is left alone has none. */
export function formatEdits(subject: Subject, indent: string | undefined): ByteEdit[] {
  const edits: ByteEdit[] = [];
  const { refusal } = formatFile(subject, indent, (start, end, text) => edits.push({ start, end, text }));
  return refusal ? [] : edits;
}
