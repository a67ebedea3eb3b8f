import type { LintFile } from "../../src/lint/rule.js";
import { isDigit, UNDERSCORE } from "../../src/source/bytes.js";
import { asciiTwin, isInvisible, isOddSpace } from "../../src/source/characters.js";
import { type ByteEdit, insert, replace, type Span } from "../../src/source/span.js";
import { characterAt, codePointAt, sequenceLength } from "../../src/source/utf8.js";
import { KEY_FIRST, type KeySyntax } from "../../src/syntax/keys.js";

const SPELLED_OUT: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue", Ä: "AE", Ö: "OE", Ü: "UE", ß: "ss" };

/** What to put for a character that may not stand in a key, if there is a likely answer. */
function substitute(point: number, isAtEdge: boolean, syntax: Uint8Array): string | undefined {
  if (point < 0) return undefined;
  const character = String.fromCodePoint(point);
  if (!isAtEdge && " \t.-/".includes(character)) return "_";
  if (isInvisible(point) || (isAtEdge && (isOddSpace(point) || `"'$`.includes(character)))) return "";
  const plain =
    asciiTwin(character) ?? SPELLED_OUT[character] ?? character.normalize("NFD").replace(/[\u0300-\u036f]/g, "");
  if ([...plain].every((each) => syntax[each.charCodeAt(0)])) return plain;
  return !isAtEdge && (isOddSpace(point) || " \t.-/".includes(plain)) ? "_" : undefined;
}

export const mayStartWithUnderscore = (syntax: KeySyntax): boolean => (syntax[UNDERSCORE]! & KEY_FIRST) !== 0;

/** The edits that make a key valid, if each of its bad characters has a likely stand-in. */
export function fixKey({ bytes, dialect }: LintFile, key: Span): ByteEdit[] | undefined {
  if (key.end - key.start > 200) return undefined;
  const syntax = dialect.keys!;
  const edits: ByteEdit[] = [];
  let first: number | undefined;
  let lastValid = key.end - 1;
  while (lastValid > key.start && bytes[lastValid]! < 0x80 && syntax[bytes[lastValid]!] === 0) lastValid--;
  for (let at = key.start; at < key.end; at += sequenceLength(bytes, at) || 1) {
    if (syntax[bytes[at]!] !== 0) {
      first ??= bytes[at];
      continue;
    }
    const span = characterAt(bytes, at);
    const text = substitute(
      codePointAt(bytes, at),
      first === undefined || at > lastValid || span.end === key.end,
      syntax,
    );
    if (text === undefined) return undefined;
    if (text !== "") first ??= text.charCodeAt(0);
    const previous = edits.at(-1);
    edits.push(replace(span, text === "_" && previous?.end === at && previous.text === "_" ? "" : text));
  }
  if (first === undefined) return undefined;
  if (syntax[first]! & KEY_FIRST) return edits;
  if (mayStartWithUnderscore(syntax)) return isDigit(first) ? [insert(key.start, "_"), ...edits] : undefined;
  const hasLetterSecond = syntax[bytes[key.start + 1]!]! & KEY_FIRST && !isDigit(first) && bytes[key.start] === first;
  return hasLetterSecond ? [replace(characterAt(bytes, key.start), ""), ...edits] : undefined;
}
