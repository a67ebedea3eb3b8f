import { DIALECTS } from "../dialects/all.js";
import { dotenvReadBy } from "../loaders/dialect.js";
import { namedReader } from "../loaders/named.js";
import { parseLoaders } from "../lint/loader-setting.js";
import { isBadSetting } from "../lint/settings.js";
import type { Reader } from "../syntax/reader.js";
import type { Dialect, DialectPicker } from "../syntax/dialect.js";
import type { LoaderName } from "../syntax/loader-names.js";
import type { Environment } from "../syntax/loader.js";
import type { DialectName } from "../syntax/names.js";

export type LoaderOption = LoaderName | "none";

export interface LoadEnvOptions {
  loader: Exclude<LoaderOption, "none">;
  /** The environment that the loader runs in. The default is an empty one. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Names the file in diagnostics. */
  path?: string;
  showSecrets?: boolean;
}

export function loadersOf(loader: unknown): Reader[] {
  if (loader === undefined) return [];
  const given = [loader].flat();
  if (given.some((name) => typeof name !== "string")) throw new TypeError("`loader` must be a name or a list of names");
  const names = given.length === 0 ? [] : parseLoaders(given.join());
  if (isBadSetting(names)) throw new TypeError(`${names.message}; ${names.help}`);
  return names.map(namedReader);
}

/** The dialect that some options give, with its loaders if it has any. */
export function pickerFor(
  name: DialectName,
  loader: unknown,
  withLoaders: (loaders: Reader[]) => Dialect = dotenvReadBy,
): DialectPicker {
  const loaders = loadersOf(loader);
  if (loaders.length === 0 || !DIALECTS[name](new Uint8Array()).loaders) return DIALECTS[name];
  const dialect = withLoaders(loaders);
  return () => dialect;
}

export function environmentOf(env: LoadEnvOptions["env"] = {}): Environment {
  const entries =
    typeof env === "object" && env !== null
      ? Object.entries(env).filter(([, value]) => value !== undefined)
      : undefined;
  if (!entries?.every((entry): entry is [string, string] => typeof entry[1] === "string"))
    throw new TypeError("`env` must be an object of strings");
  return new Map(entries);
}
