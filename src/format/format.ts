import { LAYOUTS } from "../dialects/layouts.js";
import { patch } from "../source/patch.js";
import type { ByteEdit, EditVisitor } from "../source/span.js";
import type { Dialect } from "../syntax/dialect.js";
import { ownIndent } from "../syntax/layout/indent.js";
import { digestSpelling } from "./digest.js";
import { findRefusal, refuseResult, type Rewritten, type Subject } from "./refusal.js";

const MOST_TRIES = 3;

/** A file's own level counts only if the result still shows it, since a second run would go by the result. */
function layOut(
  bytes: Uint8Array,
  dialect: Dialect,
  indent: string | undefined,
): { output: Uint8Array; level: string } {
  const layout = LAYOUTS[dialect.family];
  const { usualIndent = "" } = layout;
  const levelOf = (text: Uint8Array): string => usualIndent && (indent ?? ownIndent(text, dialect) ?? usualIndent);
  for (let level = levelOf(bytes), tries = 1; ; tries++) {
    const output = patch(bytes, (edit) => layout(bytes, dialect, level, edit));
    const shown = output === bytes || tries === MOST_TRIES ? level : levelOf(output);
    if (shown === level) return { output, level };
    level = shown;
  }
}

/** Lays a file out in one batch of edits, and reads the result again. `indent` is one level, or else the file's own. */
export function formatFile(subject: Subject, indent: string | undefined, onEdit?: EditVisitor): Rewritten {
  const { name, path = name, bytes, pickDialect } = subject;
  const dialect = pickDialect(bytes, path);
  const before = digestSpelling(bytes, dialect, false);
  const refused = findRefusal(subject, dialect, before.faults);
  if (refused) return refused;
  const { output, level } = layOut(bytes, dialect, indent);
  if (output === bytes) return { bytes };
  if (onEdit) LAYOUTS[dialect.family](bytes, dialect, level, onEdit);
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
