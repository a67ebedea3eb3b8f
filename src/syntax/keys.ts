import { DOT } from "../source/bytes.js";
import type { Span } from "../source/span.js";
import { characterAt } from "../source/utf8.js";
import { DOTTED_KEY } from "./item.js";

/** For each byte: 0, or what it may be in a key. */
export type KeySyntax = Uint8Array;

const KEY_PART = 1;
export const KEY_FIRST = 2;

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/** ASCII letters anywhere, digits after the first place, and these others. */
export function keySyntax(first: string, later: string): KeySyntax {
  const table = new Uint8Array(256);
  for (const character of `0123456789${later}`) table[character.charCodeAt(0)] = KEY_PART;
  for (const character of LETTERS + first) table[character.charCodeAt(0)] = KEY_PART | KEY_FIRST;
  if (table[DOT]) table[DOT] |= DOTTED_KEY;
  return table;
}

export const IDENTIFIER_KEYS = keySyntax("_", "");
export const DOTTED_KEYS = keySyntax("", "_.-");

/** The first character that may not stand in a key. */
export function findBadKeyCharacter(bytes: Uint8Array, key: Span, syntax: KeySyntax): Span | undefined {
  let at = key.start;
  if (syntax[bytes[at]!]! & KEY_FIRST) while (at < key.end && syntax[bytes[at]!] !== 0) at++;
  return at < key.end ? characterAt(bytes, at) : undefined;
}
