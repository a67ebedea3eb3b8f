import { bomLength } from "../source/bytes.js";
import { byteString } from "../source/utf8.js";

const HEAD = 4096;

/** Kivy's layout language also uses `.kv`. It has `#:` directives, or `<Rule>:` and `Widget:` blocks, and no entries. */
export function isKivyLayout(bytes: Uint8Array): boolean {
  const head = byteString(bytes, bomLength(bytes), Math.min(bytes.length, HEAD));
  if (/^[\w.-]+[ \t]*=/m.test(head)) return false;
  return /^#:[ \t]*(?:kivy|import|include|set)\b|^<[\w@+,.# -]+>:?[ \t]*\r?$|^[A-Z]\w*[a-z]\w*:?[ \t]*\r?\n(?:[ \t]*(?:#.*)?\r?\n){0,20}[ \t]+[\w.]+:/m.test(
    head,
  );
}
