import type { Span } from "../../source/span.js";
import type { Cause, Verdict } from "../../syntax/audit.js";
import { type EntryText, spanOfMatch, spansOf } from "./entry.js";
import { innerOf, isWindowsPath, meaningOf, quoteOf, referencesIn } from "./meaning.js";
import { judge, type Surround } from "./probe.js";

/** Each kind of character that loaders act on, and the cause that it stands for. */
const SIGNS: [cause: Cause, signs: RegExp][] = [
  ["hash", /#/],
  ["space", /[ \t]/],
  ["dollar", /(?<!\\)\$[{(]?/],
  ["escaped-dollar", /\\\$/],
  ["backslash", /\\./s],
  ["punctuation", /[;&|<>()'"`{}~]/],
];
const ALL_SIGNS = /\\.|\$[{(]?|[^\w\n./:@%+,=-]/gs;

/** Finds what one loader stumbles over, by trying the parts of the entry alone. */
export function causeOf({ by, runs }: Verdict, entry: EntryText, around: Surround): Cause {
  const bare: EntryText = { lead: "", key: entry.key, operator: "=", value: "x", trail: "" };
  const fails = (parts: Partial<EntryText>, surround = around): boolean =>
    judge([by], { ...bare, ...parts }, surround).length > 0;
  const { lead, operator, value, trail } = entry;
  if (fails({})) return "key";
  if (fails({ lead })) return "export";
  if (fails({ operator })) return "padding";
  if (!fails({ value }))
    return fails({ value, lead }) ? "export" : trail.includes("#") ? "comment" : trail ? "trailing" : "other";

  const quote = quoteOf(value);
  const text = innerOf(value);
  const { readings, isBroken } = meaningOf(entry.key, value, around.placeOf);
  if (runs && /\$\(|`/.test(value)) return "command";
  if (text.includes("\n") && fails({ value: `${quote}x\nx${quote}` })) return "lines";
  if (quote && fails({ value: `${quote}x${quote}` })) return "quotes";
  if (isBroken) return "substitution";
  const references = referencesIn(readings[0] ?? []);
  if (references.length > 0 && fails({ value: quote + references.map(({ written }) => written).join("-") + quote })) {
    const inOrder = {
      ...around,
      placeOf: (name: string) => (around.placeOf(name) === "below" ? "above" : around.placeOf(name)),
    };
    return fails({ value }, inOrder) ? "reference" : "order";
  }
  if (isWindowsPath(text) && fails({ value: quote + text.replace(/[^\\\w:]/g, "x") + quote })) return "path";
  if (text.includes("$$") && !readings[0]?.join("").includes("$$")) return "escaped-dollar";
  const rest = references.reduce((left, { written }) => left.replace(written, "x"), text);
  for (const [cause, signs] of SIGNS) {
    const alone = rest.replace(ALL_SIGNS, (sign) => (sign.replace(signs, "") === "" ? sign : "x"));
    if (signs.test(alone) && fails({ value: quote + alone + quote })) return cause;
  }
  // Some loaders start a comment only after a blank, so that neither sign fails alone.
  if (/[ \t]#/.test(text) && fails({ value: `${quote}x #1${quote}` })) return "hash";
  return readings.length === 0 && text.includes("$") ? "reference" : "other";
}

const PLACES: Partial<Record<Cause, RegExp>> = {
  hash: /#/,
  space: /[ \t]+/,
  dollar: /(?<!\\)\$\$?(?=[\w{(])|\$/,
  "escaped-dollar": /\\\$|\$\$/,
  reference: /\$\{[^}]*\}+|\$\w+/,
  order: /\$\{[^}]*\}+|\$\w+/,
  path: /\\+/,
  backslash: /\\.?/,
  command: /\$\(|`/,
  punctuation: /(?<=.)["'](?=.)|[;&|<>()`{}~]/,
};

/** Where a label for that cause belongs. */
export function placeOfCause(cause: Cause, entry: EntryText & Span): Span {
  const { lead, key, operator, value, trail } = spansOf(entry);
  if (cause === "key") return key;
  if (cause === "export") return spanOfMatch(entry.lead, lead.start, /export/) ?? lead;
  if (cause === "padding") return operator;
  if (cause === "trailing") return trail;
  if (cause === "comment") return spanOfMatch(entry.trail, trail.start, /#.*/s)!;
  const pattern = PLACES[cause];
  return (pattern && spanOfMatch(entry.value, value.start, pattern)) ?? (entry.value ? value : key);
}
