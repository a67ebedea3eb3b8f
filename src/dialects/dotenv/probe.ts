import { OUTCOMES, type Verdict } from "../../syntax/audit.js";
import type { Reader } from "../../syntax/reader.js";
import { type Environment, STAND_IN } from "../../syntax/loader.js";
import { type EntryText, joinEntry } from "./entry.js";
import { type Meaning, meaningOf, type Part, type Place, referencesIn, USUAL_VARIABLES } from "./meaning.js";

// An entry is judged by giving it to a loader's model in a small file of its own: after the variables that it refers to,
// and before lines that show whether the loader reads on.

/** What lies around an entry in its file, as far as a loader could notice. */
export interface Surround {
  placeOf(name: string): Place;
  /** The kinds of quote that come later. */
  laterQuotes: string;
}

export const ALONE: Surround = { placeOf: () => "nowhere", laterQuotes: "" };

const SENTINEL = "ZZ_AFTER";
const markerOf = (index: number): string => `q${index}zq`;

export interface Probe {
  key: string;
  before: string;
  after: string;
  env: Environment;
  names: string[];
  /** The values that would be right. None: any will do. */
  expected: string[];
}

export function probeFor(key: string, { readings }: Meaning, { placeOf, laterQuotes }: Surround): Probe {
  const references = referencesIn(readings[0] ?? []);
  const names = [...new Set(references.map(({ name }) => name))];
  const indexes = new Map(names.map((name, index) => [name, index]));
  const valueOf = (name: string): string => markerOf(indexes.get(name)!);
  // A variable from the environment is taken to be set, unless the entry has a default for it.
  const env = new Map(
    references.flatMap(({ name, fallback }) =>
      placeOf(name) === "nowhere" && !fallback ? [[name, valueOf(name)]] : [],
    ),
  );
  if (readings.length === 0 && USUAL_VARIABLES.test(key)) env.set(key, "set");
  const isSet = (name: string): boolean => env.has(name) || placeOf(name) === "above" || placeOf(name) === "below";
  const resolve = (parts: readonly Part[]): string =>
    parts
      .map((part) =>
        typeof part === "string" ? part : isSet(part.name) ? valueOf(part.name) : resolve(part.fallback ?? []),
      )
      .join("");
  const linesAt = (place: Place): string =>
    names.map((name) => (placeOf(name) === place ? `${name}=${valueOf(name)}\n` : "")).join("");
  const quoted = Array.from(laterQuotes, (quote, index) => `${SENTINEL}${index}=${quote}z${quote}\n`).join("");
  return {
    key,
    before: linesAt("above"),
    after: `${SENTINEL}=z\n${linesAt("below")}${quoted}`,
    env,
    names,
    expected: readings.map(resolve),
  };
}

/** What a loader makes of some lines, if that is not what they mean. With an empty key, they must only do no harm. */
export function tryOn(
  by: Reader,
  lines: string,
  { key, before, after, env, names, expected }: Probe,
): Verdict | undefined {
  const { values, refusal, commands } = by.loader.read(`${before}${lines}\n${after}`, env);
  // A shell runs the later line that stands for a backtick too.
  const runs = commands.some(({ at }) => at <= before.length + lines.length);
  if (refusal) return { by, outcome: "refuses", runs, reason: refusal.reason };
  const value = values.get(key) ?? undefined;
  if (values.get(SENTINEL) !== "z" && !runs) return { by, outcome: "swallows", runs };
  if (key !== "" && value === undefined) return { by, outcome: "drops", runs };
  if (runs) return { by, outcome: "runs", runs };
  if (value === undefined || expected.length === 0 || expected.includes(value)) return undefined;
  const got = value.includes(STAND_IN)
    ? undefined
    : value.replace(/q(\d+)zq/g, (marker, index: string) =>
        names[Number(index)] ? `<${names[Number(index)]}>` : marker,
      );
  return { by, outcome: "misreads", runs, got, isCut: expected[0]!.startsWith(value) };
}

/** The verdicts of those loaders that go wrong, the worst first. */
export function verdictsOn(loaders: readonly Reader[], lines: string, probe: Probe): Verdict[] {
  const verdicts = loaders.flatMap((by) => tryOn(by, lines, probe) ?? []);
  return verdicts.sort((a, b) => OUTCOMES.indexOf(a.outcome) - OUTCOMES.indexOf(b.outcome));
}

export function judge(loaders: readonly Reader[], entry: EntryText, around: Surround): Verdict[] {
  const meaning = meaningOf(entry.key, entry.value, around.placeOf);
  return verdictsOn(loaders, joinEntry(entry), probeFor(entry.key, meaning, around));
}
