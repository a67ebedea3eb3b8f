import type { EnvEntry, Place, TextFile, Use } from "../compose/types.js";
import { misspelled } from "../diagnostic/nearness.js";
import { describeValue, type Written } from "../lint/shown-value.js";
import { listOf } from "../render/text.js";
import { holdsMask } from "../secrets/carried.js";
import { printable } from "../source/printable.js";
import type { Ground, Result, Step } from "./types.js";

/** How many of the keys that use a key are followed, and how many of its own variables. Each may cost a whole file. */
export const MOST_FOLLOWED = 100;

/** What is said of the keys beyond those. */
export const restOf = (users: number): Result[] =>
  users > MOST_FOLLOWED ? [{ lead: `only the first ${MOST_FOLLOWED} of the keys that use it are followed` }] : [];

export const code = (text: string): string => `\`${printable(text)}\``;

/** ".env:3" */
export const where = ({ file: { source }, span }: Place): string =>
  `${printable(source.name)}:${source.lineAt(span.start)}`;

/** A line of a secret can pass for a key, and a part of one for a variable. */
export const isOpen = ({ file, span }: Place, ground: Ground): boolean => !holdsMask(ground.shown(file), span);

/** Those of some references, which nothing sets, that were likely meant for a key. */
export const misspellingsOf = (key: string, unset: readonly Use[], ground: Ground): Use[] =>
  unset.filter((use) => use.name !== key && misspelled(use.name, [key]) && isOpen(use, ground));

export const MISSPELLED = "nothing sets this name, which is nearly the same";

/** The end of each value of an env file, by the start of its key. */
const valueEnds = new WeakMap<TextFile, Map<number, number>>();

function writtenAt({ file, span }: Place, ground: Ground): Written {
  const source = ground.shown(file);
  const entries = "entries" in file ? (file.entries as readonly EnvEntry[]) : [];
  if (!valueEnds.has(file)) valueEnds.set(file, new Map(entries.map((entry) => [entry.span.start, entry.value.end])));
  const last = valueEnds.get(file)!.get(span.start) ?? span.end;
  return { source, start: span.start, end: source.lineAround(last).end };
}

/** `places` are the one that sets the key, and then those that it is made from. */
export function valueOf(
  key: string,
  value: string | null | undefined,
  places: readonly Place[],
  ground: Ground,
): string {
  const entries = places.map((place) => writtenAt(place, ground));
  const sources = [...new Set(entries.map(({ source }) => source))];
  return describeValue(key, value, entries, sources, ground.showSecrets);
}

/** Gathers the places of a route. A place may play several parts, each in some of the modes. */
export class Steps {
  private readonly steps = new Map<string, Step & { notes: Map<string, Set<string>> }>();

  constructor(private readonly ground: Ground) {}

  add({ file, span: { start, end } }: Place, note: string, mode = "", isSetter = false): void {
    const id = `${file.path}\0${start}`;
    const source = this.ground.shown(file);
    const step = this.steps.get(id) ?? { path: file.path, source, start, end, note, isSetter, notes: new Map() };
    this.steps.set(id, step);
    step.isSetter ||= isSetter;
    step.notes.set(note, (step.notes.get(note) ?? new Set()).add(mode));
  }

  /** A note that holds in all of the `modeCount` modes names none. */
  finish(modeCount = 1): Step[] {
    const worded = ([note, modes]: [string, Set<string>]): string =>
      modes.size >= modeCount ? note : `${note} in ${listOf([...modes].map(printable))}`;
    return Array.from(this.steps.values(), ({ notes, ...step }) => ({
      ...step,
      note: [...notes].map(worded).join("; "),
    }));
  }
}
