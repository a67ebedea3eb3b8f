import { byteString, decode } from "../source/utf8.js";
import type { Dialect } from "../syntax/dialect.js";
import { compoundsIn, type FindCompound, matchAt } from "../dialects/dotenv/expressions.js";
import { dotenv } from "./dialect.js";
import { parseDotenv } from "../dialects/dotenv/parser.js";

const FENCE = /"""|```/y;
const LINE_END = /[ \t]*(?:#|\r?\n|$)/y;

/** Where a value ends that dotenv cannot read: a call, a list, a table, or text in triple quotes. Else -1. */
function endOfValue(text: string, start: number, compoundAt: FindCompound): number {
  const fence = matchAt(FENCE, text, start)?.[0];
  let end: number;
  if (fence) {
    let close = text.indexOf(fence, start + fence.length);
    while (text[close - 1] === "\\") close = text.indexOf(fence, close + fence.length);
    end = close === -1 ? -1 : close + fence.length;
  } else end = text[start] === "(" ? -1 : (compoundAt(start)?.end ?? -1);
  return end !== -1 && matchAt(LINE_END, text, end) ? end : -1;
}

/** dotenv as varlock extends it, for `.env.schema`. */
export const envSpec: Dialect = {
  ...dotenv,
  parse(bytes, from, sink) {
    const text = byteString(bytes, 0, bytes.length);
    const compoundAt = compoundsIn(text, false);
    parseDotenv(bytes, from, sink, (start) => endOfValue(text, start, compoundAt));
  },
  value: (bytes, item) =>
    /^("""|```)(.*)\1$/s.exec(decode(bytes, item.valueStart, item.valueEnd))?.[2]!.replaceAll("\r\n", "\n") ??
    dotenv.value(bytes, item),
};
