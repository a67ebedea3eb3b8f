import { decode } from "../../source/utf8.js";
import { isNul } from "../../syntax/characters.js";
import type { Dialect } from "../../syntax/dialect.js";
import { DOTTED_KEY, ENDS_BLANK, LINE_TRAITS, PADDED } from "../../syntax/item.js";
import { IDENTIFIER_KEYS } from "../../syntax/keys.js";
import { PLAIN_SPELLING } from "../../syntax/spelling.js";
import { parseLines } from "./parser.js";

export const kv: Dialect = {
  name: "kv",
  family: "kv",
  title: "Kv",
  shape: "flat",
  isTextual: true,
  isLineByLine: true,
  lineEnds: "lf",
  keepsCr: false,
  allowsMark: false,
  repeats: "unspecified",
  keys: IDENTIFIER_KEYS,
  isForbidden: isNul,
  traits: LINE_TRAITS | DOTTED_KEY | PADDED | ENDS_BLANK,
  parse: (bytes, from, sink) => parseLines(bytes, from, sink, IDENTIFIER_KEYS, false),
  key: decode,
  value: (bytes, item) => decode(bytes, item.valueStart, item.valueEnd),
  commentText: (comment) => comment.slice(1),
  spelling: PLAIN_SPELLING,
};
