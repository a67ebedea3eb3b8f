// The way of a key through the files that a loader reads by itself.
import type { EnvEntry } from "../compose/types.js";
import { dotenv as usualLoader } from "../loaders/models/dotenv.js";
import { listOf } from "../render/text.js";
import { printable } from "../source/printable.js";
import { type Reading, takesFirst } from "../syntax/loader.js";
import { isTemplateName } from "../syntax/names.js";
import { keysFilledBefore, modesOf } from "../syntax/order.js";
import { cite, handsOn, type Reader } from "../syntax/reader.js";
import { code, isOpen, MISSPELLED, misspellingsOf, MOST_FOLLOWED, restOf, Steps, valueOf, where } from "./steps.js";
import type { Ground, Result, Route, TracedFile } from "./types.js";

/** The files that a reader takes together. `mode` is empty where it has none. */
interface Load {
  mode: string;
  files: TracedFile[];
}

const nameOf = ({ path }: TracedFile): string => path.replace(/^.*[\\/]/s, "");
const folderOf = (file: TracedFile): string => file.path.slice(0, -nameOf(file).length);
const titleOf = ({ source }: TracedFile): string => printable(source.name);

const usesOf = (key: string, { uses }: EnvEntry) => uses.filter(({ name, form }) => name === key && form !== "passed");

export const touches = (key: string, { entries }: TracedFile): boolean =>
  entries.some((entry) => entry.name === key || usesOf(key, entry).length > 0);

/** Follows a key through one load after another, and gathers what they have in common. */
class Follower {
  readonly steps: Steps;
  /** The keys that use the key, in the load that has the most. */
  userCount = 0;
  /** Each result with the modes in which it holds. */
  private readonly results = new Map<string, Result & { modes: string[] }>();

  constructor(
    private readonly key: string,
    private readonly reader: Reader,
    private readonly ground: Ground,
  ) {
    this.steps = new Steps(ground);
  }

  follow({ mode, files }: Load): void {
    const { key, reader, steps, ground } = this;
    const { loader, order } = reader;
    const texts = files.map(({ text }) => text);
    const reading = mode ? order!.read(texts, new Map()) : (loader.readAsAsked ?? loader.read)(texts[0]!, new Map());
    const entries = files.flatMap((file) => (takesFirst(loader) ? file.entries.toReversed() : file.entries));
    const winners = new Map(entries.map((entry) => [entry.name, entry]));
    const winner = winners.get(key);
    const filledBefore = (variable: string): Set<string> =>
      mode ? keysFilledBefore(variable, order!, texts) : new Set();
    const madeFrom = (entry: EnvEntry): EnvEntry[] => {
      const all = new Set([entry]);
      for (const { uses } of all) for (const { name } of uses) all.add(winners.get(name) ?? entry);
      return [...all];
    };
    const gets = (entry: EnvEntry): string =>
      valueOf(entry.name, reading.values.get(entry.name), madeFrom(entry), ground);

    for (const entry of entries.filter(({ name }) => name === key))
      steps.add(entry, entry === winner ? "set here" : `overridden by ${where(winner!)}`, mode, entry === winner);
    const uses = winner?.uses.filter(({ form }) => form !== "passed").slice(0, MOST_FOLLOWED) ?? [];
    for (const use of uses.filter((each) => isOpen(each, ground))) {
      const variable = use.name === key ? undefined : winners.get(use.name);
      if (variable)
        steps.add(
          variable,
          filledBefore(use.name).has(key) ? `read too late for ${code(key)}` : `goes into ${code(key)}`,
          mode,
        );
      else steps.add(use, "no file sets this variable", mode);
    }
    const unset = winner ? entries.flatMap((entry) => entry.uses).filter(({ name }) => !winners.has(name)) : [];
    for (const use of misspellingsOf(key, unset, ground)) steps.add(use, MISSPELLED, mode);
    if (reading.refusal) return this.refuse(reading, files, mode);

    const value = reading.values.get(key);
    if (!handsOn(reader, key)) this.add(mode, `the program gets only ${reader.keys!.description}`);
    else if (winner && value !== undefined) this.add(mode, `the program gets it from ${where(winner)}`, gets(winner));
    else if (winner) this.add(mode, `the program does not get it: ${reader.title} passes over ${where(winner)}`);
    else if (files.length === 0) this.add(mode, "the program does not get it: no file is read");
    else this.add(mode, `the program does not get it: it is not set in ${listOf(files.map(titleOf))}`);

    const users = [...winners.values()].filter(
      (user) => user !== winner && usesOf(key, user).length > 0 && isOpen(user, ground),
    );
    this.userCount = Math.max(this.userCount, users.length);
    const tooEarly = users.length > 0 ? filledBefore(key) : undefined;
    for (const user of users.slice(0, MOST_FOLLOWED)) {
      steps.add(usesOf(key, user)[0]!, tooEarly!.has(user.name) ? "used before it is read" : "used here", mode);
      if (handsOn(reader, user.name)) this.add(mode, `the program gets ${code(user.name)}, which uses it`, gets(user));
    }
  }

  private refuse({ refusal }: Reading, files: readonly TracedFile[], mode: string): void {
    const file = files[refusal!.file ?? 0]!;
    const place = { file, span: file.source.lineAround(Buffer.byteLength(file.text.slice(0, refusal!.at))) };
    this.steps.add(place, refusal!.reason, mode);
    this.add(mode, `the program gets nothing: ${this.reader.title} refuses the file at ${where(place)}`);
  }

  private add(mode: string, lead: string, value?: string): void {
    const id = `${lead}\0${value}`;
    if (!this.results.get(id)?.modes.push(mode)) this.results.set(id, { lead, value, modes: [mode] });
  }

  finish(modeCount: number): Result[] {
    return Array.from(this.results.values(), ({ lead, value, modes }) => ({
      lead: modes[0]
        ? `${modes.length < modeCount ? `in ${listOf(modes.map(printable))}` : "in every mode"}, ${lead}`
        : lead,
      value,
    }));
  }
}

function routeOf(key: string, reader: Reader, loads: readonly Load[], title: string, ground: Ground): Route {
  const follower = new Follower(key, reader, ground);
  for (const load of loads) follower.follow(load);
  return {
    title,
    sign: reader.sign && printable(cite(reader.sign)),
    paths: [...new Set(loads.flatMap(({ files }) => files.map(({ path }) => path)))],
    steps: follower.steps.finish(loads.length),
    results: [...follower.finish(loads.length), ...restOf(follower.userCount)],
  };
}

/** `files` are those of one folder that have this reader. A framework takes some together, and any other file by itself. */
function routesOfReader(key: string, reader: Reader, files: readonly TracedFile[], ground: Ground): Route[] {
  const byName = new Map(files.map((file) => [nameOf(file), file]));
  const modes = reader.order ? modesOf(reader.order, [...byName.keys()], (name) => byName.has(name)) : [];
  const loads = modes.map(({ mode, files: names }) => ({
    mode,
    files: names.flatMap((name) => byName.get(name) ?? []),
  }));
  const single = files.filter((file) => !loads.some((load) => load.files.includes(file)));
  return [
    ...(single.length < files.length ? [routeOf(key, reader, loads, reader.title, ground)] : []),
    ...single.map((file) =>
      routeOf(key, reader, [{ mode: "", files: [file] }], `${reader.title} with ${titleOf(file)}`, ground),
    ),
  ];
}

/** A reader that finds its files by their names, and takes others of the same folder. */
const frameworkBeside = (file: TracedFile, { files }: Ground): Reader | undefined =>
  files.flatMap((other) => (folderOf(other) === folderOf(file) && other.readers) || []).find(({ order }) => order);

/** For a file that no known program reads. */
function routeOfUnread(key: string, file: TracedFile, ground: Ground): Route {
  const reader = { loader: usualLoader, title: "a common loader", isNamed: false };
  const route = routeOf(key, reader, [{ mode: "", files: [file] }], titleOf(file), ground);
  if (isTemplateName(file.path))
    return { ...route, results: [{ lead: "this is a template, so a program gets only what is copied from it" }] };
  if (!file.readers) return { ...route, results: [] };
  const framework = frameworkBeside(file, ground);
  if (framework) {
    const lead = `${framework.title} does not read a file of this name; if another program does, name it with \`--loader\``;
    return { ...route, results: [{ lead }] };
  }
  const lead = "no reader of this file is known; name one with `--loader`";
  const results = route.results.map((result) => ({ ...result, lead: `with npm dotenv, for one, ${result.lead}` }));
  return { ...route, results: [{ lead }, ...results] };
}

/** `isTraced`: a route of another kind follows the file for that reader, or for any if none is given. */
export function routesOfReaders(
  key: string,
  ground: Ground,
  isTraced: (file: TracedFile, reader?: Reader) => boolean,
): Route[] {
  const folders = new Set(ground.files.filter((file) => touches(key, file)).map(folderOf));
  const groups = new Map<string, { reader: Reader; files: TracedFile[] }>();
  const unread: TracedFile[] = [];
  for (const file of ground.files.filter((each) => folders.has(folderOf(each)))) {
    const readers = isTemplateName(file.path) ? [] : (file.readers ?? []);
    if (readers.length === 0 && touches(key, file) && !isTraced(file)) unread.push(file);
    for (const reader of readers.filter((each) => !isTraced(file, each))) {
      const id = [folderOf(file), reader.title, reader.order !== undefined].join("\0");
      if (!groups.get(id)?.files.push(file)) groups.set(id, { reader, files: [file] });
    }
  }
  return [
    ...[...groups.values()].flatMap(({ reader, files }) => routesOfReader(key, reader, files, ground)),
    ...unread.map((file) => routeOfUnread(key, file, ground)),
  ];
}
