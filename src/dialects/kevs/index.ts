import { decode } from "../../source/utf8.js";
import { isNul } from "../../syntax/characters.js";
import type { Dialect } from "../../syntax/dialect.js";
import { UNUSUAL } from "../../syntax/item.js";
import { IDENTIFIER_KEYS } from "../../syntax/keys.js";
import { KevsParser } from "./parser.js";
import { KEVS_SPELLING } from "./spelling.js";
import { kevsValue } from "./values.js";

export const kevs: Dialect = {
  name: "kevs",
  family: "kevs",
  title: "KEVS",
  shape: "tables",
  isTextual: false,
  isLineByLine: false,
  lineEnds: "lf",
  keepsCr: false,
  allowsMark: false,
  repeats: "fault",
  keys: IDENTIFIER_KEYS,
  isForbidden: isNul,
  traits: UNUSUAL,
  parse: (bytes, from, sink) => new KevsParser(bytes, from, sink).parse(),
  key: decode,
  value: kevsValue,
  commentText: (comment) => comment.slice(1),
  spelling: KEVS_SPELLING,
};
