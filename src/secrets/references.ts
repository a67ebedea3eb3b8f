import type { Span } from "../source/span.js";
import { looksSecret } from "./keys.js";

// The name of a variable is no secret, and findings are often about it.

const NAME = String.raw`[A-Za-z_]\w{0,80}`;

/** `$$` is how Compose and make pass a `$` on. */
const REFERENCES = new RegExp(
  [
    String.raw`\$?\$\{${NAME}(?::?-|:?\?[A-Za-z_ .,'-]{0,80})?\}`, // `${A}`, `${A:-}`, `${A:?message}`
    String.raw`\$\([A-Z_][A-Z\d_]{0,80}\)`, // make
    String.raw`\$?\{\{ ?[\w.]{1,80} ?\}\}`, // templates and workflows
    String.raw`(?<![^:}])\$?\$([A-Z][A-Z\d_]{0,80}[A-Z])(?![^\s:"',;\]}])`,
  ].join("|"),
  "g",
);
const WITH_DEFAULT = new RegExp(String.raw`^(\$?\$\{${NAME}:?[-=+?])(.*)\}["']?,?$`, "s");

/** Without braces, `$ECRET` is a password as likely as a variable. Only what is named as variables are counts as one. */
const isVariable = (name: string): boolean =>
  !/^(?:ECRET|ECUR|UPER|TRONG)/.test(name) && (name.includes("_") || name === "USER" || looksSecret(name));

export function* referencesIn(text: string): Generator<Span> {
  for (const { 0: reference, 1: bareName, index } of text.matchAll(REFERENCES))
    if (bareName === undefined || isVariable(bareName)) yield { start: index, end: index + reference.length };
}

/** The length of the references that a value starts with, as in `${USER}:${PASSWORD}` or `Bearer ${TOKEN}`. */
export function lengthOfReferences(value: string): number {
  const from = /^(?:(?:Bearer|Basic|Token) )?/.exec(value)![0].length;
  if (value[from] !== "$" && value[from] !== "{") return 0;
  const text = value.slice(from, 1000);
  let reached = 0;
  for (const { start, end } of referencesIn(text)) {
    if (start > reached && (reached === 0 || text.slice(reached, start) !== ":")) break;
    reached = end;
  }
  return reached > 0 ? from + reached : 0;
}

/** What is left to hide of a mask. `depth` counts the defaults around it, as in `${A:-${B:-x}}`. */
export function withoutReferences(text: string, mask: Span, depth = 0): Span[] {
  const value = text.slice(mask.start, mask.end);
  // Single quotes are what a password that starts with `$` is put in.
  if (text[mask.start - 1] === "'" && /^\$+\w/.test(value)) return [mask];
  const length = lengthOfReferences(value);
  if (length > 0) {
    const gap = /^["']?[,;\]})]*(?:\s+|$)/.exec(value.slice(length));
    return gap ? [{ start: mask.start + length + gap[0].length, end: mask.end }] : [mask];
  }
  const withDefault = depth < 4 && WITH_DEFAULT.exec(value);
  if (!withDefault) return [mask];
  const start = mask.start + withDefault[1]!.length;
  return withoutReferences(text, { start, end: start + withDefault[2]!.length }, depth + 1);
}
