import type { Source } from "../../source/source.js";
import { type Span, spanAt } from "../../source/span.js";
import { byteString, decode } from "../../source/utf8.js";
import { isNul } from "../../syntax/characters.js";
import type { Dialect } from "../../syntax/dialect.js";
import { type Item, LINE_TRAITS, MULTILINE } from "../../syntax/item.js";
import { exactInteger, fitsInt64, type Scalar } from "../../syntax/value.js";
import { EcfParser } from "./parser.js";
import { ECF_SPELLING } from "./spelling.js";

function value(bytes: Uint8Array, item: Item): Scalar {
  const text = decode(bytes, item.valueStart, item.valueEnd);
  if (item.traits & MULTILINE) {
    const [, ...lines] = text.split(/\r?\n/);
    return lines.map((line) => line.slice(line.indexOf('"') + 1)).join("\n");
  }
  if (text.startsWith('"')) return text.slice(1, -1);
  const word = text.toLowerCase();
  if (word === "empty") return null;
  if (word === "true" || word === "false") return word === "true";
  // As in the reference parser, an integer beyond 64 bits is a float.
  return /^-?0*\d{1,19}$/.test(text) && fitsInt64(BigInt(text)) ? exactInteger(BigInt(text)) : Number(text);
}

function findFormatNumber(source: Source): Span | undefined {
  const { start, end } = source.line(1);
  const match = /^([ \t]*format )(\d+)\s*$/.exec(byteString(source.bytes, start, end));
  return match ? spanAt(start + match[1]!.length, match[2]!.length) : undefined;
}

export const ecf: Dialect = {
  name: "ecf",
  family: "ecf",
  title: "ECF",
  shape: "flat",
  isTextual: false,
  isLineByLine: false,
  lineEnds: "lf",
  keepsCr: false,
  allowsMark: false,
  repeats: "fault",
  keys: undefined,
  isForbidden: isNul,
  traits: LINE_TRAITS | MULTILINE,
  parse: (bytes, from, sink) => new EcfParser(bytes, from, sink).parse(),
  key: decode,
  value,
  commentText: (comment) =>
    comment.includes("\n") ? comment.split(/\r?\n/).slice(1, -1).join("\n") : comment.slice(1),
  spelling: ECF_SPELLING,
  findFormatNumber,
};
