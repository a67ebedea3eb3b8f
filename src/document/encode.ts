import { isInert } from "../dialects/dotenv/agreement.js";
import { ESCAPES as KDL_ESCAPES } from "../dialects/kdl/strings.js";
import { ESCAPES as KEVS_ESCAPES } from "../dialects/kevs/values.js";
import type { Dialect, Scalar } from "../syntax/dialect.js";
import type { Value } from "./types.js";

/** What a value is written over or beside. */
export interface Surroundings {
  dialect: Dialect;
  /** The text of the value whose style to keep, or "". */
  like: string;
  lineEnd: string;
  indent: string;
}

export const isScalar = (value: Value): value is Scalar => typeof value !== "object" || value === null;

const UNSEEN = /[\0-\x1f\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\\"]/g;

function quoted(text: string, escapes: Record<string, string>, byCode: (hex: string) => string): string {
  const escape = (character: string): string => {
    const letter = Object.keys(escapes).find((each) => escapes[each] === character);
    return `\\${letter ?? byCode(character.charCodeAt(0).toString(16))}`;
  };
  return `"${text.replace(UNSEEN, escape)}"`;
}

const quotedKdl = (text: string): string => quoted(text, KDL_ESCAPES, (hex) => `u{${hex}}`);

/** A name or a word that both versions of KDL take bare. */
const isBareInKdl = (text: string): boolean =>
  /^[A-Za-z_][\w.-]*$/.test(text) && !/^(?:true|false|null|inf|nan)$/.test(text);

export const kdlName = (name: string): string => (isBareInKdl(name) ? name : quotedKdl(name));

/** Keeps the base of an integer, and the point of a float. */
function numberText(value: number | bigint, like: string): string {
  if (typeof value === "number" && !Number.isInteger(value)) return String(value);
  if (typeof value === "number" && Math.abs(value) >= 2 ** 63) return value.toExponential();
  const integer = BigInt(value);
  const base = /^[+-]?0([xob])/.exec(like)?.[1];
  if (!base) return typeof value === "number" && /^[+-]?\d[\d_]*\./.test(like) ? `${integer}.0` : String(integer);
  const digits = (integer < 0n ? -integer : integer).toString(base === "x" ? 16 : base === "o" ? 8 : 2);
  return `${integer < 0n ? "-" : ""}0${base}${/[A-F]/.test(like) ? digits.toUpperCase() : digits}`;
}

function dotenvSpellings(text: string, { like }: Surroundings): string[] {
  // What a shell would act on goes in single quotes, where nothing that is typed into the value later can wake it.
  const spellings = [
    ...(/[$`\\\s"']/.test(text) ? [] : [text]),
    ...(/[$`\\;&|<>~]/.test(text) ? [`'${text}'`, `"${text}"`] : [`"${text}"`, `'${text}'`]),
  ].filter((spelling) => isInert(spelling, text));
  const keepsStyle = (spelling: string): boolean =>
    /^["']/.test(like) && spelling[0] === like[0] && !/[$`\\]/.test(text);
  const isBare = (spelling: string): boolean => spelling === text;
  const wantsQuotes = /^["'`]/.test(like);
  const rank = (spelling: string): number => (keepsStyle(spelling) ? 0 : isBare(spelling) && wantsQuotes ? 2 : 1);
  return spellings.toSorted((a, b) => rank(a) - rank(b));
}

function ecfSpellings(value: Scalar, { like, lineEnd, indent }: Surroundings): string[] {
  if (value === null) return ["empty"];
  if (typeof value === "boolean") return [String(value)];
  if (typeof value !== "string") return [numberText(value, like)];
  const lineIndent = /\n([ \t]*)/.exec(like)?.[1];
  if (lineIndent === undefined && !value.includes("\n")) return [`"${value}"`];
  return [['"', ...value.split("\n").map((line) => `${lineIndent ?? indent}"${line}`)].join(lineEnd)];
}

function kevsText(value: Value): string {
  if (typeof value === "string") return quoted(value, KEVS_ESCAPES, (hex) => `u${hex.padStart(4, "0")}`);
  if (typeof value === "number" || typeof value === "bigint") return numberText(value, "");
  if (isScalar(value)) return String(value);
  if (Array.isArray(value)) return `[${value.map((element) => `${kevsText(element)};`).join(" ")}]`;
  return `{${Object.entries(value)
    .map(([key, inner]) => `${key} = ${kevsText(inner)};`)
    .join(" ")}}`;
}

function kevsSpellings(value: Value, { like }: Surroundings): string[] {
  if (typeof value === "number" || typeof value === "bigint") return [numberText(value, like)];
  const staysRaw = typeof value === "string" && like.startsWith("`") && !value.includes("`");
  return [...(staysRaw ? [`\`${value}\``] : []), kevsText(value)];
}

function kdlSpellings(value: Scalar, { dialect, like, lineEnd }: Surroundings): string[] {
  const hash = dialect.kdlVersion === 2 ? "#" : "";
  if (typeof value === "number" && !Number.isFinite(value))
    return [`#${Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf"}`];
  if (typeof value === "number" || typeof value === "bigint") return [numberText(value, like)];
  if (typeof value !== "string") return [`${hash}${value}`];
  const form = /^(r?)(#*)("""|")/.exec(like);
  if (!form) return [hash && /^[^#\d+.-]/.test(like) && isBareInKdl(value) ? value : quotedKdl(value)];
  const [, prefix = "", , quotes = ""] = form;
  let hashes = form[2]!;
  if (prefix || hashes) while (value.includes(quotes + hashes)) hashes += "#";
  const indent = /[ \t]*(?="""#*$)/.exec(like.slice(like.lastIndexOf("\n")))?.[0] ?? "";
  const lines = value.split("\n").map((line) => (line ? indent + line : line) + lineEnd);
  const body = quotes === '"' ? value : lineEnd + lines.join("") + indent;
  const isPlain = quotes === '"' && !prefix && !hashes;
  const isLiteral = prefix || hashes || !/["\\]/.test(value);
  return [...(isPlain || !isLiteral ? [] : [prefix + hashes + quotes + body + quotes + hashes]), quotedKdl(value)];
}

/** The ways to write a value, best first. The caller keeps the first that reads back as the value. */
export function spellingsOf(value: Value, around: Surroundings): string[] {
  const { family } = around.dialect;
  if (family === "kevs") return kevsSpellings(value, around);
  if (!isScalar(value)) return [];
  if (family === "kdl") return kdlSpellings(value, around);
  if (family === "ecf") return ecfSpellings(value, around);
  if (value === null) return [];
  return family === "dotenv" ? dotenvSpellings(String(value), around) : [String(value)];
}
