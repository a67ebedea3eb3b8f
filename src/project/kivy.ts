import { bomLength, EQUALS, LF } from "../source/bytes.js";
import { byteString } from "../source/utf8.js";

/** Kivy's layout language also uses `.kv`. It has `#:` directives, or `<Rule>:` and `Widget:` blocks, and no entries. */
export function isKivyLayout(bytes: Uint8Array): boolean {
  const start = bomLength(bytes);
  // Most Kv files give themselves away in their first line, without a string being made.
  for (let at = start; at < bytes.length && bytes[at] !== LF && bytes[start]! >= 0x41; at++)
    if (bytes[at] === EQUALS) return false;
  const head = byteString(bytes, start, Math.min(bytes.length, 4096));
  if (/^[A-Za-z_][\w.-]*[ \t]*=/m.test(head)) return false;
  return /^#:[ \t]*(?:kivy|import|include|set)\b|^<[\w@+,.# -]+>:?[ \t]*\r?$|^[A-Z]\w*[a-z]\w*:?[ \t]*\r?\n(?:[ \t]*(?:#.*)?\r?\n){0,20}[ \t]+[\w.]+:/m.test(
    head,
  );
}
