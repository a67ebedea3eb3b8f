import { BACKSLASH, BACKTICK, find, isDigit, MINUS, QUOTE, spells, ZERO } from "../../source/bytes.js";
import { byteString, characterAt, decode, isScalarValue } from "../../source/utf8.js";
import type { Fault } from "../../syntax/fault.js";
import type { Item } from "../../syntax/item.js";
import { exactInteger, fitsInt64, type Scalar, signedBigInt } from "../../syntax/value.js";

export const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
  '"': '"',
};

const INTEGER = /^[+-]?(?:0|[1-9]\d*|0x[\da-fA-F]+|0o[0-7]+|0b[01]+)$/;

/** The first bad escape between the quotes. One Windows path has several, and is one mistake. */
export function findEscapeFault(bytes: Uint8Array, from: number, end: number): Fault | undefined {
  for (let at = find(bytes, BACKSLASH, from, end); at < end; at = find(bytes, BACKSLASH, at + 2, end)) {
    const letter = String.fromCharCode(bytes[at + 1]!);
    if (Object.hasOwn(ESCAPES, letter)) continue;
    const wanted = letter === "u" ? 4 : letter === "U" ? 8 : 0;
    const [digits] = /^[\da-f]*/i.exec(byteString(bytes, at + 2, Math.min(at + 2 + wanted, end)))!;
    if (wanted > 0 && digits.length === wanted && isScalarValue(parseInt(digits, 16))) continue;
    return { kind: "invalid-escape", start: at, end: characterAt(bytes, at + 1).end + digits.length };
  }
  return undefined;
}

function isSmallDecimal(bytes: Uint8Array, start: number, end: number): boolean {
  let at = bytes[start] === MINUS ? start + 1 : start;
  if (at === end || end - at > 18 || (bytes[at] === ZERO && end - at > 1)) return false;
  while (at < end && isDigit(bytes[at])) at++;
  return at === end;
}

/** What is wrong with a value that has no quotes or brackets. */
export function findBareFault(bytes: Uint8Array, start: number, end: number): Fault | undefined {
  if (isSmallDecimal(bytes, start, end) || spells(bytes, start, end, "true") || spells(bytes, start, end, "false")) {
    return undefined;
  }
  const text = byteString(bytes, start, end);
  if (INTEGER.test(text)) {
    const fits = text.replace(/^[+-]?(?:0[xob])?0*/, "").length <= 64 && fitsInt64(signedBigInt(text));
    return fits ? undefined : { kind: "invalid-value", start, end, cause: "range" };
  }
  if (/^[+-]?\.?\d\S*$/.test(text)) return { kind: "invalid-value", start, end, cause: "number" };
  const cause = /^(?:true|false)$/i.test(text) ? "keyword" : /^['\xe2]/.test(text) ? "quotes" : "unquoted";
  return { kind: "invalid-value", start, end, cause };
}

export function kevsValue(bytes: Uint8Array, { valueStart, valueEnd }: Item): Scalar {
  const text = decode(bytes, valueStart, valueEnd);
  if (bytes[valueStart] === BACKTICK) return text.slice(1, -1);
  if (bytes[valueStart] === QUOTE) {
    return text
      .slice(1, -1)
      .replace(
        /\\(u.{4}|U.{8}|.)/g,
        (_, body: string) => ESCAPES[body] ?? String.fromCodePoint(parseInt(body.slice(1), 16)),
      );
  }
  return text === "true" || text === "false" ? text === "true" : exactInteger(signedBigInt(text));
}
