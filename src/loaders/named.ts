import type { Loader } from "../syntax/loader.js";
import { type Alias, ALIASES, type LoaderName, type ModelName } from "../syntax/loader-names.js";
import type { Reader } from "../syntax/reader.js";
import { LOADERS } from "./models/index.js";

const numbersOf = (version: string): number[] => /\d+(?:\.\d+)*/.exec(version)?.[0].split(".").map(Number) ?? [];

/** Negative where `a` is the older. Only the parts that both have count, so "5" is neither older nor newer than "5.6". */
function compareVersions(a: string, b: string): number {
  const others = numbersOf(b);
  return numbersOf(a).reduce((order, number, index) => order || number - (others[index] ?? number), 0);
}

function split(choice: LoaderName): { model: ModelName; alias: Alias | undefined; version: string | undefined } {
  const [name = "", version] = choice.split("@");
  const alias = (ALIASES as Record<string, Alias>)[name];
  return { model: alias?.model ?? (name as ModelName), alias, version };
}

/** The models of all versions of a loader, oldest first. */
export const versionsOf = (name: ModelName): Loader[] =>
  [LOADERS[name], ...(LOADERS[name].otherVersions ?? [])].sort((a, b) => compareVersions(a.version, b.version));

/**
 * The model of a loader at a version such as "7.3.8" or "5", which may also follow an `@` in the name. "5" stands for the
 * last release of that line. The version of an alias is that of the program, not that of the loader in it.
 */
export function loaderAt(name: LoaderName, version?: string): Loader {
  const { model, alias, version: inName } = split(name);
  const given = version ?? inName;
  if (given === undefined || numbersOf(given).length === 0) return LOADERS[model];
  const wanted = alias ? alias.releases?.findLast(([own]) => compareVersions(own, given) <= 0)?.[1] : given;
  if (wanted === undefined) return LOADERS[model];
  const models = versionsOf(model);
  const newest = models.at(-1)!;
  if (compareVersions(wanted, newest.version) > 0) return { ...newest, unrecorded: wanted };
  return models.findLast(({ since }) => since !== undefined && compareVersions(since, wanted) <= 0) ?? models[0]!;
}

/** A reader that the user named. */
export function namedReader(choice: LoaderName): Reader {
  const loader = loaderAt(choice);
  return { loader, title: split(choice).alias?.title ?? loader.title, isNamed: true, order: loader.order };
}
