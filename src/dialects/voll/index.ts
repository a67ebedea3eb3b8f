import type { Dialect } from "../../syntax/dialect.js";
import { DOTTED_KEYS } from "../../syntax/keys.js";
import { PLAIN_SPELLING } from "../../syntax/spelling.js";
import { kv } from "../kv/index.js";
import { parseLines } from "../kv/parser.js";

export const voll: Dialect = {
  ...kv,
  name: "voll",
  family: "voll",
  title: "VOLL",
  keepsCr: true,
  repeats: "last",
  keys: DOTTED_KEYS,
  parse: (bytes, from, sink) => parseLines(bytes, from, sink, DOTTED_KEYS, true),
  spelling: { ...PLAIN_SPELLING, needsLf: true },
};
