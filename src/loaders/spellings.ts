import type { Change } from "../syntax/misreading.js";
import { quoteOf } from "./entry.js";
import type { Part } from "./parts.js";

/** A way to write a value, and what sets it apart from how the value is written now. */
export interface Spelling {
  text: string;
  changes: Change[];
}

type Escape = [change: Change | undefined, escape: (text: string) => string];

const AS_IS: Escape = [undefined, (text) => text];
const DOLLARS: Escape = ["escape-dollars", (text) => text.replaceAll("$", "\\$")];
const DOUBLED: Escape = ["double-dollars", (text) => text.replaceAll("$", "$$$$")];
const QUOTES: Escape = ["escape-backslashes", (text) => text.replace(/[\\"]/g, "\\$&")];
const ALL: Escape = ["escape-backslashes", (text) => text.replace(/[\\"$`]/g, "\\$&")];
const ONE_LINE: Escape = ["one-line", (text) => QUOTES[1](text).replaceAll("\n", "\\n")];
const HASHES: Escape = ["escape-hashes", (text) => DOUBLED[1](text).replaceAll("#", "\\#")];

const QUOTE_CHANGES: Record<string, Change> = { "": "no-quotes", "'": "single", '"': "double", "`": "backticks" };

/** The ways to write some text and references, the most widely read first. */
export function* spellingsOf(parts: readonly Part[], oldQuote: string): Generator<Spelling> {
  const isDelicate = parts.some((part) => typeof part === "string" && /[$\\"`]/.test(part));
  const isText = parts.every((part) => typeof part === "string");
  const forms: (readonly [string, Escape])[] = [
    ...(isDelicate ? ["'", '"', ""] : ['"', "'", ""]).map((quote) => [quote, AS_IS] as const),
    ...[ALL, DOLLARS, QUOTES, ONE_LINE, DOUBLED].map((escape) => ['"', escape] as const),
    ["'", DOLLARS],
    ...[DOLLARS, DOUBLED, HASHES].map((escape) => ["", escape] as const),
    ["`", AS_IS],
    ["`", DOLLARS],
  ];
  const innerWith = (escape: Escape[1]): string =>
    parts.map((part) => (typeof part === "string" ? escape(part) : part.written)).join("");
  const seen = new Set<string>();
  for (const [quote, [change, escape]] of forms) {
    const inner = innerWith(escape);
    const text = quote + inner + quote;
    // The result must be one value to every parser, ours too.
    const isOpen = quote ? new RegExp(`(?<!\\\\)${quote}`).test(inner) : /^["'`\s]|\n|\s$/.test(inner);
    if (isOpen || (!isText && (quote === "'" || quote === "`")) || seen.size === seen.add(text).size) continue;
    const escaping = change === ALL[0] && inner === innerWith(DOLLARS[1]) ? DOLLARS[0] : change;
    const changes = [...(quote === oldQuote ? [] : [QUOTE_CHANGES[quote]!]), ...(escaping ? [escaping] : [])];
    yield { text, changes };
  }
}

export const withBraces = (part: Part): Part =>
  typeof part === "string" || !part.name || part.written.startsWith("${")
    ? part
    : { ...part, written: `\${${part.name}}` };

/** The spellings that keep `\n` and its like, which `spellingsOf` writes as the characters themselves. */
export function keepingEscapes(value: string): Spelling[] {
  if (quoteOf(value) !== '"' || !/\\[nrt]/.test(value)) return [];
  const rewrite = (dollars: RegExp, change: (found: string) => string): string =>
    value.replace(dollars, (found) => (found.startsWith("$") ? change(found) : found));
  return [
    { text: rewrite(/\\.|\$[A-Za-z_]\w*/gs, (found) => `\${${found.slice(1)}}`), changes: ["braces"] },
    { text: rewrite(/\\.|\$/gs, () => "\\$"), changes: ["escape-dollars"] },
  ];
}
