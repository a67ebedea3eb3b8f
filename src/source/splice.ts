import type { Splice } from "./span.js";
import { toBytes } from "./utf8.js";

/** Applies ordered, disjoint edits. They are taken one by one, so a million of them are never held at once. */
export function applySplices(bytes: Uint8Array, edits: Iterable<Splice>): Uint8Array {
  let output = Buffer.allocUnsafe(bytes.length + 64);
  let length = 0;
  const append = (part: Uint8Array): void => {
    if (length + part.length > output.length) {
      output = Buffer.concat([output.subarray(0, length)], Math.ceil((length + part.length) * 1.5));
    }
    output.set(part, length);
    length += part.length;
  };
  let copied = 0;
  for (const edit of edits) {
    append(bytes.subarray(copied, edit.start));
    if (edit.text) append(toBytes(edit.text));
    copied = edit.end;
  }
  append(bytes.subarray(copied));
  return output.subarray(0, length);
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;
