import { bomLength, endOfLine, HASH, lineEndOf, skipBlanks, startOfLine, startOfNextLine } from "../../source/bytes.js";
import { type ByteEdit, insert, remove, type Span } from "../../source/span.js";
import { decode } from "../../source/utf8.js";
import type { Change, Respelling } from "../../syntax/audit.js";
import type { Reader } from "../../syntax/reader.js";
import { type EntryText, joinEntry, spansOf } from "./entry.js";
import { type Meaning, meaningOf, type Part, quoteOf, referencesIn } from "./meaning.js";
import { judge, probeFor, type Surround, tryOn } from "./probe.js";

interface Candidate {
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

const QUOTE_CHANGES: Record<string, Change> = { "": "no-quotes", "'": "single", '"': "double", "`": "backticks" };

/** The ways to write some text and references, the most widely read first. */
export function spellingsOf(parts: readonly Part[], oldQuote: string): Candidate[] {
  const isDelicate = parts.some((part) => typeof part === "string" && /[$\\"`]/.test(part));
  const hasReferences = parts.some((part) => typeof part !== "string");
  const plain: [string, Escape][] = (isDelicate ? ["'", '"', ""] : ['"', "'", ""]).map((quote) => [quote, AS_IS]);
  const forms: [string, Escape][] = [
    ...plain,
    ...[ALL, DOLLARS, QUOTES, ONE_LINE, DOUBLED].map((escape): [string, Escape] => ['"', escape]),
    ["'", DOLLARS],
    ["", DOLLARS],
    ["`", AS_IS],
    ["`", DOLLARS],
  ];
  const innerWith = (escape: Escape[1]): string =>
    parts.map((part) => (typeof part === "string" ? escape(part) : part.written)).join("");
  const candidates = forms.flatMap(([quote, [change, escape]]): Candidate[] => {
    if (hasReferences && (quote === "'" || quote === "`")) return [];
    const inner = innerWith(escape);
    // The result must be one value to every parser, ours too.
    const isOpen = quote ? new RegExp(`(?<!\\\\)${quote}`).test(inner) : /^["'`#\s]|\n|\s$/.test(inner);
    const isDollarsAlone = change === ALL[0] && inner === innerWith(DOLLARS[1]);
    const escaping = isDollarsAlone ? DOLLARS[0] : change;
    const changes = [...(quote === oldQuote ? [] : [QUOTE_CHANGES[quote]!]), ...(escaping ? [escaping] : [])];
    return isOpen ? [] : [{ text: quote + inner + quote, changes: changes.length > 0 ? changes : ["plain"] }];
  });
  return candidates.filter(({ text }, index) => candidates.findIndex((other) => other.text === text) === index);
}

const withBraces = (part: Part): Part =>
  typeof part === "string" || part.written.startsWith("${") ? part : { ...part, written: `\${${part.name}}` };

/** Spellings that keep `\n` and its like, which `spellingsOf` would write as the characters themselves. */
function keepingEscapes(value: string, parts: readonly Part[]): Candidate[] {
  if (quoteOf(value) !== '"' || !parts.some((part) => typeof part === "string" && /[\n\r\t]/.test(part))) return [];
  if (!/\\[nrt]/.test(value)) return [];
  const unescaped = (pattern: string, rewrite: (found: string) => string): string =>
    value.replace(new RegExp(String.raw`\\.|${pattern}`, "gs"), (found) => (found[0] === "$" ? rewrite(found) : found));
  return referencesIn(parts).length > 0
    ? [{ text: unescaped(String.raw`\$[A-Za-z_]\w*`, (found) => `\${${found.slice(1)}}`), changes: ["braces"] }]
    : [{ text: unescaped(String.raw`\$`, () => "\\$"), changes: ["escape-dollars"] }];
}

/** A bare value without what came along when it was pasted: curly quotes, or odd spaces at its ends. */
function unpasted(value: string): { before: string; core: string; after: string; meant: string; change?: Change } {
  const [, before = "", core = "", after = ""] = /^([‘-„])([^‘-„"']*)([‘-„])$/.exec(value) ?? [];
  if (core !== "") {
    const quote = before < "“" ? "'" : '"';
    return { before, core, after, meant: quote + core + quote, change: "no-curly" };
  }
  const meant = value.trim();
  if (meant === value || meant === "") return { before: "", core: value, after: "", meant: value };
  const start = value.length - value.trimStart().length;
  return {
    before: value.slice(0, start),
    core: meant,
    after: value.slice(start + meant.length),
    meant,
    change: "no-odd-space",
  };
}

/** The edits from one spelling to another. They hold only quotes and escapes where they can, and so none of a secret. */
function editsBetween(old: string, text: string, start: number): ByteEdit[] {
  const [from, to] = [old, text].map((each) => Buffer.from(each).toString("latin1")) as [string, string];
  const edits: ByteEdit[] = [];
  const add = (at: number, length: number, inserted: string): void => {
    const last = edits.at(-1);
    if (last?.end === start + at) Object.assign(last, { end: last.end + length, text: last.text + inserted });
    else edits.push({ start: start + at, end: start + at + length, text: inserted });
  };
  let [a, b] = [0, 0];
  while (a < from.length || b < to.length) {
    if (from[a] === to[b]) [a, b] = [a + 1, b + 1];
    else if (/["'`\\]/.test(from[a] ?? "") && (a === 0 || a === from.length - 1 || from[a] === "\\")) add(a++, 1, "");
    else if (/["'`\\${}]/.test(to[b] ?? "")) add(a, 0, to[b++]!);
    else if (from[a] === "\n" && to[b] === "n") add(a++, 1, to[b++]!);
    else if (from[a] === "\r" || from[a] === "$") add(a++, 1, "");
    else if (from[a] === "n" && to[b] === "\n") add(a++, 1, to[b++]!);
    else return [{ start, end: start + from.length, text }];
  }
  return edits;
}

/** The plain text that the file gives a variable, and where. */
export type Lookup = (name: string) => { text: string; span: Span } | undefined;

function inlined(parts: readonly Part[], around: Surround, lookUp: Lookup, copies: Span[]): string | undefined {
  let text = "";
  for (const part of parts) {
    if (typeof part === "string") {
      text += part;
      continue;
    }
    const isUnset = part.fallback && ["nowhere", "self"].includes(around.placeOf(part.name));
    const own = isUnset ? undefined : lookUp(part.name);
    if (own) copies.push(own.span);
    const value = isUnset ? inlined(part.fallback!, around, lookUp, copies) : own?.text;
    if (value === undefined) return undefined;
    text += value;
  }
  return text;
}

/** Looks for the smallest change after which every loader reads the entry as it was meant. */
export function respell(
  loaders: readonly Reader[],
  entry: EntryText & Span,
  around: Surround,
  lookUp: Lookup,
): Respelling | undefined {
  const pasted = unpasted(entry.value);
  const value = pasted.meant.replaceAll("\r\n", "\n");
  const meaning = meaningOf(entry.key, value, around.placeOf);
  const [parts] = meaning.readings;
  const quote = quoteOf(value);
  const sets: [Meaning, Candidate[], Span[]][] = [[meaning, [{ text: value, changes: [] }], []]];
  const also = (change: Change, all: Candidate[]): Candidate[] =>
    all.map(({ text, changes }) => ({ text, changes: [change, ...changes.filter((each) => each !== "plain")] }));
  if (parts) sets.push([{ readings: [parts] }, [...keepingEscapes(value, parts), ...spellingsOf(parts, quote)], []]);
  if (parts && referencesIn(parts).length > 0) {
    const asBefore = (all: Candidate[]): Candidate[] => all.toSorted((a, b) => a.changes.length - b.changes.length);
    sets.push([{ readings: [parts] }, asBefore(also("braces", spellingsOf(parts.map(withBraces), quote))), []]);
    const copies: Span[] = [];
    const text = inlined(parts, around, lookUp, copies);
    if (text !== undefined)
      sets.push([{ readings: [[text]] }, asBefore(also("inline", spellingsOf([text], quote))), copies]);
  }

  const spans = spansOf(entry);
  const core = {
    start: spans.value.start + Buffer.byteLength(pasted.before),
    end: spans.value.end - Buffer.byteLength(pasted.after),
  };
  const hasComment = entry.trail.includes("#");
  const leads = [...new Set([entry.lead, entry.lead.replace(/export\s+/, "")])];
  const trails = hasComment ? [...new Set([entry.trail, entry.trail.replace(/^#/, " #"), ""])] : [""];
  for (const [wanted, candidates, copies] of sets) {
    const probe = probeFor(entry.key, wanted, around);
    for (const { text, changes } of candidates) {
      for (const [lead, trail] of leads.flatMap((each) => trails.map((other) => [each, other] as const))) {
        const next = { lead, key: entry.key, operator: "=", value: text, trail };
        if (loaders.some((by) => tryOn(by, joinEntry(next), probe)) || judge(loaders, next, around).length > 0)
          continue;
        const operator = spans.operator.start + entry.operator.indexOf("=");
        const movesComment = hasComment && trail === "";
        const steps: [Change | undefined, ByteEdit[]][] = [
          ["no-export", [remove(spans.lead.start + lead.length, spans.lead.end)]],
          ["no-padding", [remove(spans.operator.start, operator), remove(operator + 1, spans.operator.end)]],
          [undefined, [remove(spans.value.start, core.start)]],
          [undefined, text === value && !pasted.change ? [] : editsBetween(pasted.core, text, core.start)],
          [undefined, [remove(core.end, spans.value.end)]],
          ["spaced-comment", trail.length > entry.trail.length ? [insert(spans.trail.start, " ")] : []],
          ["no-trailing", hasComment ? [] : [remove(spans.trail.start, spans.trail.end)]],
        ];
        const isReal = (edit: ByteEdit): boolean => edit.start < edit.end || edit.text !== "";
        const all = steps.flatMap(([, edits]) => edits.filter(isReal));
        if (all.length === 0 && !movesComment) continue;
        return {
          edits: all,
          changes: [
            ...(pasted.change ? [pasted.change] : []),
            ...changes,
            ...steps.flatMap(([change, edits]) => (change && edits.some(isReal) ? [change] : [])),
          ],
          comment: movesComment ? spans.trail : undefined,
          copies,
        };
      }
    }
  }
  return undefined;
}

/** Moves the plain entry that sets a variable above the one that uses it, unless a comment would be parted from either. */
export function reorder(bytes: Uint8Array, user: Span, setter: Span | undefined): Respelling | undefined {
  if (!setter) return undefined;
  const lineStart = (at: number): number => Math.max(bomLength(bytes), startOfLine(bytes, at));
  const [to, from] = [lineStart(user.start), lineStart(setter.start)];
  const hasComment = (start: number): boolean =>
    start > bomLength(bytes) && bytes[skipBlanks(bytes, lineStart(start - 1), start)] === HASH;
  if (hasComment(to) || hasComment(from)) return undefined;
  const end = endOfLine(bytes, from);
  const edits = [insert(to, decode(bytes, from, end) + lineEndOf(bytes)), remove(from, startOfNextLine(bytes, end))];
  return { edits, changes: ["reorder"], copies: [setter] };
}
