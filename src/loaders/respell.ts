import { parseDotenv } from "../dialects/dotenv/parser.js";
import type { Span } from "../source/span.js";
import { toBytes } from "../source/utf8.js";
import type { Change, Respelling } from "../syntax/misreading.js";
import { handsOn, type Reader } from "../syntax/reader.js";
import { respellingOf } from "./edits.js";
import { type EntryText, entryTextOf, joinEntry, quoteOf, withLineFeeds } from "./entry.js";
import type { JudgedFile } from "./file.js";
import { type Entry, plainTextOf, withMeaning } from "./meaning.js";
import { questionsFor, SPELLED_FOR } from "./panel.js";
import { type Part, referencesIn } from "./parts.js";
import { keepingEscapes, type Spelling, spellingsOf, withBraces } from "./spellings.js";
import { Trial } from "./trial.js";

/** The text of some parts with each reference replaced by what the file gives its variable, if that can be told. */
function inlined(parts: readonly Part[], entry: Entry, file: JudgedFile, copies: Span[]): string | undefined {
  let text = "";
  for (const part of parts) {
    let value: string | undefined;
    if (typeof part === "string") value = part;
    else if (part.name) {
      const setter = file.setterFor(part.name, entry.start);
      if (setter) copies.push(setter);
      value = setter && plainTextOf(setter.meaning);
      const isUnset = !file.variables.setterFor(part.name, entry.start) || (value === "" && part.replacesEmpty);
      if (part.fallback && isUnset) value = inlined(part.fallback, entry, file, copies);
    }
    if (value === undefined) return undefined;
    text += value;
  }
  return text;
}

interface Candidate extends Spelling {
  /** The entries whose values it writes in. */
  copies: Span[];
}

/** The ways to write an entry's value for a meaning, the smallest change first. */
function* candidatesFor(entry: Entry, parts: readonly Part[], file: JudgedFile): Generator<Candidate> {
  const { repair } = entry.meaning;
  const written = withLineFeeds(repair?.value ?? entry.value);
  const [value, quote] = [written.trim(), quoteOf(written.trim())];
  const first: Change[] = [...(repair ? [repair.slip] : []), ...(value === written ? [] : ["no-odd-space" as const])];
  if (value.includes("\\\n")) first.push("join");
  function* each(spellings: Iterable<Spelling>, also: Change[] = [], copies: Span[] = []): Generator<Candidate> {
    for (const { text, changes } of spellings) {
      const all = [...first, ...also, ...changes];
      const loses = (mark: string): boolean => also.length === 0 && text.split(mark).length < value.split(mark).length;
      if (loses("$")) all.push("single-dollars");
      if (loses("\\") && !first.includes("join")) all.push("no-escapes");
      // A tab or a carriage return that is written as itself cannot be seen, and an editor may change it.
      if (!/[\t\r]/.test(text) || /[\t\r]/.test(value)) yield { text, changes: all, copies };
    }
  }
  const byLeastChange = (some: readonly Part[]): Spelling[] =>
    [...spellingsOf(some, quote)].sort((a, b) => Number(quoteOf(a.text) !== quote) - Number(quoteOf(b.text) !== quote));

  if (!value.includes("\\\n")) yield* each([{ text: value, changes: [] }, ...keepingEscapes(value)]);
  yield* each(first.includes("join") ? byLeastChange(parts) : spellingsOf(parts, quote));
  if (referencesIn(parts).length === 0) return;
  yield* each(byLeastChange(parts.map(withBraces)), ["braces"]);
  const copies: Span[] = [];
  const text = inlined(parts, entry, file, copies);
  if (text !== undefined) yield* each(byLeastChange([text]), ["inline"], copies);
}

/** A line as our parser reads it in the place of an entry, if that is one sound entry. */
function parsedAs(line: string, { start, end }: Entry, file: JudgedFile): Entry | undefined {
  const bytes = toBytes(`${line}\n`);
  const found: (EntryText | undefined)[] = [];
  parseDotenv(bytes, 0, { fault: () => found.push(undefined), pair: (item) => found.push(entryTextOf(bytes, item)) });
  return found.length === 1 && found[0] ? withMeaning({ ...found[0], start, end }, file) : undefined;
}

/** Whether a new spelling would get a finding of its own, by what it seems to mean. */
function looksWrong(entry: Entry, readers: readonly Reader[], file: JudgedFile): boolean {
  const panel = questionsFor(file).flatMap((question) => (question.concerns(entry, file) ? question.readers : []));
  const trial = new Trial(file, entry);
  return !!entry.meaning.repair || [...readers, ...panel].some((by) => trial.verdictOn(by, joinEntry(entry)));
}

/** Looks for the smallest change after which the readers get `parts` from an entry. */
export function respell(
  entry: Entry,
  parts: readonly Part[],
  file: JudgedFile,
  takesComment = false,
): Respelling | undefined {
  const { lead, key, trail } = entry;
  const original = joinEntry(entry);
  const trial = new Trial(file, entry, [parts]);
  const readers = file.readers.filter((by) => handsOn(by, key) || trial.verdictOn(by, original));
  const standIns = readers.length === 0 ? SPELLED_FOR.libraries : [];
  /** A reader that gets a meaning which is as good as `parts` keeps what it gets. */
  const isKept = (by: Reader, line: string): boolean => trial.valueFrom(by, line) === trial.valueFrom(by, original);
  const hasUnknowns = parts.some((part) => typeof part !== "string" && !part.name);
  const serves = (line: string): boolean =>
    readers.every((by) => {
      const verdict = trial.verdictOn(by, line);
      if (!handsOn(by, key)) return verdict?.outcome !== "refuses" && verdict?.outcome !== "swallows";
      return !verdict && (!hasUnknowns || isKept(by, line) || trial.verdictOn(by, original));
    }) && standIns.every((by) => !trial.verdictOn(by, line) || isKept(by, line));
  const upsetsShell = (line: string): boolean =>
    standIns.length > 0 && (trial.verdictOn(SPELLED_FOR.shell, line)?.outcome ?? "misreads") !== "misreads";

  const hasComment = trail.includes("#") && !takesComment;
  const leads = new Set([lead, lead.slice(0, lead.length - lead.trimStart().length), lead.trimStart(), ""]);
  // A comment leaves its line only if no spelling lets it stay.
  const trails = hasComment ? [trail.replace(/^#/, " #"), ""] : [""];
  let second: Respelling | undefined;
  for (const newTrail of trails) {
    for (const { text: value, changes, copies } of candidatesFor(entry, parts, file)) {
      for (const newLead of leads) {
        const next = { lead: newLead, key, operator: "=", value, trail: newTrail };
        const line = joinEntry(next);
        if (!serves(hasComment && next.trail === "" ? `${trail.trim()}\n${line}` : line)) continue;
        const parsed = parsedAs(line, entry, file);
        if (!parsed) continue;
        const isSuspect = looksWrong(
          parsed,
          readers.filter((by) => handsOn(by, key)),
          file,
        );
        const respelling = { ...respellingOf(entry, next, changes), copies, looksWrong: isSuspect };
        if (!isSuspect && !upsetsShell(line)) return respelling;
        if (!second || (second.looksWrong && !isSuspect)) second = respelling;
      }
    }
  }
  return second;
}
