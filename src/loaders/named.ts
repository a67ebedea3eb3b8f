import type { Loader } from "../syntax/loader.js";
import { type Alias, ALIASES, type LoaderName, type ModelName } from "../syntax/loader-names.js";
import type { Reader } from "../syntax/reader.js";
import { LOADERS } from "./models/index.js";

const numbersOf = (version: string): number[] => /\d+(?:\.\d+)*/.exec(version)?.[0].split(".").map(Number) ?? [];

/** Negative where `version` is older than `bound`. A part that only `version` has does not count. */
function compare(version: string, bound: string, missingPart = Infinity): number {
  const numbers = numbersOf(version);
  return numbersOf(bound).reduce((order, number, index) => order || (numbers[index] ?? missingPart) - number, 0);
}

function split(choice: LoaderName): { bare: string; alias: Alias | undefined; version: string | undefined } {
  const [bare = "", version] = choice.split("@");
  return { bare, alias: (ALIASES as Record<string, Alias>)[bare], version };
}

/**
 * The model of a loader at a version such as "7.3.8" or "5", which may also follow an `@` in the name. "5" stands for the
 * last release of that line. The version of an alias is that of the program, not that of the loader in it.
 */
export function loaderAt(name: LoaderName, version?: string): Loader {
  const { bare, alias, version: inName } = split(name);
  const usual = LOADERS[alias?.model ?? (bare as ModelName)];
  const given = version ?? inName ?? "";
  const own = numbersOf(given).length > 0 ? given : undefined;
  const wanted = own && alias ? alias.releases?.findLast(([from]) => compare(own, from) >= 0)?.[1] : own;
  if (wanted === undefined) return usual.variants?.[bare] ?? usual;
  const others = usual.otherVersions ?? [];
  const loader =
    others.find(({ serves }) =>
      serves.some(({ from = "", to = "" }) => compare(wanted, from) >= 0 && compare(wanted, to) <= 0),
    ) ?? usual;
  const isNewer = [usual, ...others].every((each) => compare(wanted, each.version, 0) > 0);
  return isNewer ? { ...loader, unrecorded: wanted } : loader;
}

/** A reader that the user named. */
export function namedReader(choice: LoaderName): Reader {
  const loader = loaderAt(choice);
  return { loader, title: split(choice).alias?.title ?? loader.title, isNamed: true, order: loader.order };
}
