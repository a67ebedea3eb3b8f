import { isQuote } from "../../source/bytes.js";
import { decode } from "../../source/utf8.js";
import { isNul } from "../../syntax/characters.js";
import type { Dialect } from "../../syntax/dialect.js";
import { type Item, LINE_TRAITS, MULTILINE, PADDED } from "../../syntax/item.js";
import { PLAIN_SPELLING } from "../../syntax/spelling.js";
import { DOTENV_KEYS, parseDotenv } from "./parser.js";

/** The value that npm dotenv gives: `\n` and `\r` are its only escapes, and only in double quotes. */
function value(bytes: Uint8Array, item: Item): string {
  const text = decode(bytes, item.valueStart, item.valueEnd).trim().replaceAll("\r\n", "\n");
  const isQuoted = text.length >= 2 && isQuote(text.charCodeAt(0)) && text.at(-1) === text[0];
  const inner = isQuoted ? text.slice(1, -1) : text;
  return text.startsWith('"') ? inner.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : inner;
}

/** src/loaders adds what is known of the programs that read such a file. */
export const dotenvGrammar: Dialect = {
  name: "dotenv",
  family: "dotenv",
  title: "dotenv",
  shape: "flat",
  isTextual: true,
  isLineByLine: false,
  lineEnds: "lf",
  keepsCr: false,
  allowsMark: false,
  repeats: "last",
  keys: DOTENV_KEYS,
  isForbidden: isNul,
  traits: LINE_TRAITS | PADDED | MULTILINE,
  parse: parseDotenv,
  key: decode,
  value,
  commentText: (comment) => comment.slice(1),
  spelling: PLAIN_SPELLING,
};
