import { DOT, HASH, isDigit, MINUS, PLUS, QUOTE, spells } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import type { Item } from "../../syntax/item.js";
import { exactInteger, type Scalar, signedBigInt } from "../../syntax/value.js";
import { kdlString } from "./strings.js";

const NUMBER =
  /^[+-]?(?:0x[\da-fA-F][\da-fA-F_]*|0o[0-7][0-7_]*|0b[01][01_]*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?)$/;

const V1_KEYWORDS: [string, Scalar][] = [
  ["true", true],
  ["false", false],
  ["null", null],
];
const V2_KEYWORDS: [string, Scalar][] = [...V1_KEYWORDS, ["inf", Infinity], ["-inf", -Infinity], ["nan", NaN]];

/** The keyword that a word spells, leaving v2's `#` aside. */
export function keywordAt(bytes: Uint8Array, start: number, end: number, v2: boolean): [string, Scalar] | undefined {
  if (end - start < 3 || end - start > 5) return undefined;
  for (const keyword of v2 ? V2_KEYWORDS : V1_KEYWORDS) if (spells(bytes, start, end, keyword[0])) return keyword;
  return undefined;
}

/** Whether a word begins in a way that only a number may. */
export function startsLikeNumber(bytes: Uint8Array, start: number, v2: boolean): boolean {
  const at = bytes[start] === PLUS || bytes[start] === MINUS ? start + 1 : start;
  return isDigit(bytes[v2 && bytes[at] === DOT ? at + 1 : at]);
}

export function isNumber(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at === end || NUMBER.test(byteString(bytes, start, end));
}

export function kdlValue(bytes: Uint8Array, { valueStart: start, valueEnd: end }: Item, v2: boolean): Scalar {
  if (startsLikeNumber(bytes, start, v2)) {
    const text = byteString(bytes, start, end).replaceAll("_", "");
    return /^[+-]?(?:0[xob].*|\d+)$/.test(text) ? exactInteger(signedBigInt(text)) : Number(text);
  }
  const hash = bytes[start] === HASH ? 1 : 0;
  const keyword = bytes[start] === QUOTE ? undefined : keywordAt(bytes, start + hash, end, true);
  return keyword ? keyword[1] : kdlString(bytes, start, end, v2);
}
