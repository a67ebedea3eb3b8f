import { bomLength, endOfLine, HASH, lineEndOf, skipBlanks, startOfLine, startOfNextLine } from "../source/bytes.js";
import { type ByteEdit, insert, remove, type Span } from "../source/span.js";
import { decode } from "../source/utf8.js";
import type { Change, Respelling } from "../syntax/misreading.js";
import { type EntryText, spansOf } from "./entry.js";

/** The edits from one spelling to another. They hold only quotes and escapes where they can, and so none of a secret. */
function editsBetween(old: string, text: string, start: number): ByteEdit[] {
  const edits: ByteEdit[] = [];
  let [at, from, to] = [start, 0, 0];
  /** Puts some characters of the new text in the place of some of the old. */
  const change = (removed: number, added: number): void => {
    const end = at + Buffer.byteLength(old.slice(from, (from += removed)));
    const inserted = text.slice(to, (to += added));
    const last = edits.at(-1);
    if (last?.end === at) Object.assign(last, { end, text: last.text + inserted });
    else edits.push({ start: at, end, text: inserted });
    at = end;
  };
  while (from < old.length || to < text.length) {
    const [was, is] = [old.charAt(from), text.charAt(to)];
    const isAtEdge = from === 0 || from === old.length - 1;
    if (
      is === "%" &&
      /[#/?@[\] %]/.test(was) &&
      text.startsWith(encodeURIComponent(was), to) &&
      !old.startsWith("%25", from)
    )
      change(1, 3);
    else if (was === is) {
      // The halves of a surrogate pair have two bytes each.
      at += was < "\x80" ? 1 : was < "\u0800" || !was.isWellFormed() ? 2 : 3;
      [from, to] = [from + 1, to + 1];
    } else if (was === "\\" || was === "\r" || (isAtEdge && /["'`‘-„\s]/.test(was))) change(1, 0);
    else if (/["'`\\${}]/.test(is)) change(0, 1);
    else if ((was === "\n" && is === "n") || (was === "n" && is === "\n")) change(1, 1);
    else if (was === "$" || was === "\n") change(1, 0);
    else return [{ start, end: start + Buffer.byteLength(old), text }];
  }
  return edits;
}

/** What turns an entry into another with the same key. `changes` says what happens to the value. */
export function respellingOf(
  entry: EntryText & Span,
  next: EntryText,
  changes: readonly Change[],
): Omit<Respelling, "copies"> {
  const spans = spansOf(entry);
  const operator = spans.operator.start + entry.operator.indexOf("=");
  const hasComment = entry.trail.includes("#");
  const takesComment = next.value.includes(entry.trail.trim()) && !entry.value.includes(entry.trail.trim());
  const old = hasComment && next.trail === "" && takesComment ? entry.value + entry.trail : entry.value;
  const indent = entry.lead.length - entry.lead.trimStart().length;
  const leadsWith = (text: string): boolean => next.lead.includes(text);
  const steps: [Change | undefined, ByteEdit[]][] = [
    ["no-indent", /^\s/.test(next.lead) ? [] : [remove(entry.start, entry.start + indent)]],
    ["no-export", leadsWith("export") ? [] : [remove(entry.start + indent, spans.lead.end)]],
    ["no-padding", [remove(spans.operator.start, operator), remove(operator + 1, spans.operator.end)]],
    [undefined, old === next.value ? [] : editsBetween(old, next.value, spans.value.start)],
    ["spaced-comment", next.trail.length > entry.trail.length ? [insert(spans.trail.start, " ")] : []],
    ["no-trailing", hasComment ? [] : [remove(spans.trail.start, spans.trail.end)]],
  ];
  const isReal = (edit: ByteEdit): boolean => edit.start < edit.end || edit.text !== "";
  return {
    edits: steps.flatMap(([, edits]) => edits.filter(isReal)),
    changes: [...changes, ...steps.flatMap(([change, edits]) => (change && edits.some(isReal) ? [change] : []))],
    comment: hasComment && next.trail === "" && old === entry.value ? spans.trail : undefined,
  };
}

/** Moves the entry that sets a variable above the one that uses it, unless a comment would be parted from either. */
export function reorder(bytes: Uint8Array, user: Span, setter: Span): Respelling | undefined {
  const hasComment = (start: number): boolean =>
    start > bomLength(bytes) &&
    bytes[skipBlanks(bytes, Math.max(bomLength(bytes), startOfLine(bytes, start - 1)), start)] === HASH;
  if (hasComment(user.start) || hasComment(setter.start)) return undefined;
  const end = endOfLine(bytes, setter.end);
  const edits = [
    insert(user.start, decode(bytes, setter.start, end) + lineEndOf(bytes)),
    remove(setter.start, startOfNextLine(bytes, end)),
  ];
  return { edits, changes: ["reorder"], copies: [setter] };
}
