import { decode } from "../../source/utf8.js";
import type { Dialect } from "../../syntax/dialect.js";
import { KevsParser } from "./parser.js";
import { kevsValue } from "./values.js";

export const kevs: Dialect = {
  family: "kevs",
  title: "KEVS",
  lineEnds: "lf",
  commentMarker: "#",
  parse: (bytes, from, sink) => new KevsParser(bytes, from, sink).parse(),
  key: decode,
  value: kevsValue,
};
