import type { Span } from "../source/span.js";
import { type Incident, type Reading, STAND_IN } from "../syntax/loader.js";
import { OUTCOMES, type Verdict } from "../syntax/misreading.js";
import type { Reader } from "../syntax/reader.js";
import { type Context, type JudgedFile, markerOf, readBy } from "./file.js";
import { isMeant, patternOf, type ValueOf } from "./match.js";
import type { Entry } from "./meaning.js";
import { ENDLESS } from "./models/run.js";
import { type Part, referencesIn } from "./parts.js";

// The reading of a whole file shows which entries a reader does not get as meant. A trial shows whose fault that is, and
// whether another spelling would do: the model reads the same file without the entries that have no bearing on one.

/** The line after the one on trial. If the reader does not get it, the line on trial has swallowed it. */
const NEXT_KEY = "ZZ_NEXT";

/** A reader that never finishes gives its program as little as one that refuses. */
export const refusalIn = ({ refusal, unknown }: Reading): Incident | undefined =>
  refusal ?? (unknown?.reason === ENDLESS ? unknown : undefined);

export const worstFirst = (verdicts: Verdict[]): Verdict[] =>
  verdicts.sort((a, b) => OUTCOMES.indexOf(a.outcome) - OUTCOMES.indexOf(b.outcome));

/** `real`: the file's own lines set the variables. `plain`: simple words do. `above`: those all stand above the entry. */
export type Setting = "real" | "plain" | "above";

/** Tries lines in the place of one entry, against one meaning. */
export class Trial {
  private readonly context: Context;
  private readonly laterQuotes: string;

  constructor(
    private readonly file: JudgedFile,
    private readonly place: Entry,
    /** A reader that gets any of these for the entry's key is right. With none, it must only come to no harm. */
    readonly values: readonly (readonly Part[])[] = place.meaning.values,
  ) {
    this.context = file.contextOf(place, place.value.includes("$") ? [place] : [], () => values[0] ?? []);
    this.laterQuotes = file
      .quotesAfter(place.end)
      .reduce((lines, quote, index) => `${lines}${NEXT_KEY}${index}=${quote}z${quote}\n`, "");
  }

  private plainContext(setting: Setting): Context {
    const context = { before: "", after: "", env: this.context.env, copies: [] };
    for (const name of new Set(referencesIn(this.values[0] ?? []).map((reference) => reference.name))) {
      const place = this.file.placeOf(name, this.place.start);
      if (place === "above" || place === "below")
        context[place === "above" || setting === "above" ? "before" : "after"] += `${name}=${markerOf(name)}\n`;
    }
    return context;
  }

  /** What a reader gets for the entry's key from some lines. */
  valueFrom(by: Reader, lines: string): string | null | undefined {
    return this.read(by, lines, this.context).values.get(this.place.key);
  }

  private read(by: Reader, lines: string, { before, after, env }: Context): Reading {
    return readBy(by, `${before}${lines}\n${NEXT_KEY}=z\n${after}${this.laterQuotes}`, env);
  }

  /** What a reader makes of some lines, if that is not what was meant. */
  verdictOn(by: Reader, lines: string, setting: Setting = "real"): Verdict | undefined {
    const { file, place } = this;
    const context = setting === "real" ? this.context : this.plainContext(setting);
    const reading = this.read(by, lines, context);
    const isInFile = (name: string): boolean => file.variables.setterFor(name, place.start) !== undefined;
    const valueOf: ValueOf =
      setting === "real"
        ? file.valuesIn(reading, context.env, place.start)
        : (name) => (isInFile(name) ? markerOf(name) : context.env.get(name));
    const own = { start: context.before.length, end: context.before.length + lines.length };
    const verdict = this.compare(by, reading, own, valueOf);
    const isOthers = verdict && verdict.outcome !== "misreads" && setting === "real" && this.isContextAtFault(by);
    return isOthers ? this.verdictOn(by, lines, "plain") : verdict;
  }

  /** A line that sets a variable may be what the reader stumbles over, or close a cycle. Either has a finding of its own. */
  private isContextAtFault(by: Reader): boolean {
    const { before, after } = this.context;
    if (before + after === "") return false;
    const { key } = this.place;
    const isCycle = [`$${key}`, `\${${key}`].some((reference) => (before + after).includes(reference));
    const reading = this.read(by, "A=x", this.context);
    return isCycle || refusalIn(reading) !== undefined || reading.values.get(NEXT_KEY) !== "z";
  }

  private compare(by: Reader, reading: Reading, own: Span, valueOf: ValueOf): Verdict | undefined {
    const { key, meaning } = this.place;
    const runs = reading.commands.some(({ at }) => at >= own.start && at <= own.end);
    const refusal = refusalIn(reading);
    if (refusal) return { by, outcome: "refuses", runs, reason: refusal.reason };
    if (reading.values.get(NEXT_KEY) !== "z" && !runs) return { by, outcome: "swallows" };
    const got = reading.values.get(key) ?? undefined;
    // A shell keeps an array for the script, and does not hand it on.
    const isWanted = key !== "" && !(meaning.isShell && this.values.length === 0);
    if (got === undefined && isWanted) return { by, outcome: "drops", runs };
    if (runs) return { by, outcome: "runs", runs };
    if (got === undefined || got === this.context.env.get(key) || isMeant(got, this.values, valueOf)) return undefined;
    const shown = got.includes(STAND_IN)
      ? undefined
      : got.replace(/zq(\w+?)zq/g, (marker, name: string) => (valueOf(name) === marker ? `<${name}>` : marker));
    return {
      by,
      outcome: "misreads",
      got: shown,
      copies: this.context.copies,
      isCut: patternOf(this.values[0]!, valueOf).texts[0]!.startsWith(got),
    };
  }
}
