import { alternatives } from "../diagnostic/suggest.js";
import { isJson, parseJson } from "../source/json.js";
import type { Value } from "../syntax/value.js";
import type { ReadOptions } from "./types.js";

/** How to read a value as one type. Each function gives `undefined` for a value that is not of it. */
export interface Conversion<T> {
  expected: string;
  help: string;
  /** For the dialects whose values are all text. */
  fromText(text: string): T | undefined;
  fromValue(value: Value): T | undefined;
}

export function prepare(text: string, { trim, unquote }: ReadOptions): string {
  const trimmed = trim ? text.trim() : text;
  const [quote] = trimmed;
  const isWanted = unquote === true ? quote === '"' || quote === "'" : quote === unquote;
  return isWanted && trimmed.length >= 2 && trimmed.at(-1) === quote ? trimmed.slice(1, -1) : trimmed;
}

// The list of the VOLL specification, "Implementation Requirements".
const TRUE = ["true", "TRUE", "on", "ON", "1"];
const FALSE = ["false", "FALSE", "off", "OFF", "0"];

export const STRING: Conversion<string> = {
  expected: "a string",
  help: "put it in double quotes",
  fromText: (text) => text,
  fromValue: (value) => (typeof value === "string" ? value : undefined),
};

export const BOOLEAN: Conversion<boolean> = {
  expected: "a boolean",
  help: `write ${alternatives(["true", "false"])}, with no quotes or spaces (in KDL v2, with \`#\` before it)`,
  fromText: (text) => (TRUE.includes(text) ? true : FALSE.includes(text) ? false : undefined),
  fromValue: (value) => (typeof value === "boolean" ? value : undefined),
};

export const BIG_INTEGER: Conversion<bigint> = {
  expected: "an integer",
  help: "write a whole number, with no quotes or spaces",
  fromText: (text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined),
  fromValue: (value) =>
    typeof value === "bigint" ? value : Number.isSafeInteger(value) ? BigInt(Number(value)) : undefined,
};

const ifSafe = (value: bigint | undefined): number | undefined =>
  Number.isSafeInteger(Number(value)) ? Number(value) : undefined;

export const INTEGER: Conversion<number> = {
  expected: "an integer",
  help: `${BIG_INTEGER.help}, of at most ${Number.MAX_SAFE_INTEGER}`,
  fromText: (text) => ifSafe(BIG_INTEGER.fromText(text)),
  fromValue: (value) => ifSafe(BIG_INTEGER.fromValue(value)),
};

export const NUMBER: Conversion<number> = {
  expected: "a number",
  help: "write a number such as `1.5`, with no quotes or spaces",
  fromText(text) {
    if (/^[+-]?\d+$/.test(text)) return INTEGER.fromText(text);
    return /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
  },
  fromValue: (value) => (typeof value === "number" ? value : undefined),
};

export const JSON_VALUE: Conversion<Value> = {
  expected: "JSON",
  help: "write strict JSON, with text in double quotes and no white space around the value",
  fromText: (text) => (isJson(text) ? parseJson(text) : undefined),
  fromValue: (value) => value,
};
