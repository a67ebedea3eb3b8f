// Which variable has which value, and from where. The shell, which beats every file, is taken to set nothing.
import { compose } from "../loaders/models/compose.js";
import { interpolate } from "../loaders/models/compose-interpolation.js";
import { docker } from "../loaders/models/docker.js";
import { readWith } from "../loaders/models/run.js";
import { STAND_IN } from "../syntax/loader.js";
import type { ComposeProject, EnvFile, EnvFileItem, Scope, Service, Setting, Use } from "./types.js";

type Settings = ReadonlyMap<string, Setting>;

const readTemplate = readWith((run) => run.values.set("", interpolate(run, run.text, 0)));

const known = (value: string | null | undefined): string | undefined =>
  value === null || value?.includes(STAND_IN) ? undefined : value;

/** A value of a Compose file with its variables filled in. There is none if Compose would stop at it. */
export const fillIn = (text: string, scope: Scope): string | undefined =>
  text.includes("$") ? known(readTemplate(text, scope.values).values.get("")) : text;

/** Sets a variable, and keeps what it was before as `overrides`. */
export function override(settings: Map<string, Setting>, setting: Setting): void {
  const overrides = settings.get(setting.name);
  settings.set(setting.name, overrides ? { ...setting, overrides } : setting);
}

/**
 * Adds what an env file sets to `settings`. A reference in it looks in `outer` first, then in the lines before it, and
 * then in `settings`.
 */
function addEnvFile(settings: Map<string, Setting>, file: EnvFile, outer: Settings[], through?: EnvFileItem): void {
  const env = new Map<string, string>();
  const own = new Set<string>();
  for (const entry of file.entries) {
    for (const { name } of entry.uses) {
      const sources = own.has(name) ? outer : [...outer, settings];
      const value = sources.map((each) => each.get(name)?.value).find((each) => each !== undefined);
      if (value !== undefined) env.set(name, value);
    }
    own.add(entry.name);
  }
  const { values, refusal } = (through?.isRaw ? docker : compose).read(file.text, env);
  for (const { name, span, uses } of file.entries) {
    if (!refusal && !values.has(name)) continue;
    const followed = through?.isRaw ? uses.filter(({ form }) => form === "passed") : uses;
    override(settings, { name, file, span, value: known(values.get(name)), uses: followed, through });
  }
}

function readScope(envFiles: Scope["envFiles"], outer: Scope | undefined): Pick<Scope, "variables" | "values"> {
  const variables = new Map<string, Setting>();
  for (const { file } of envFiles) if (file) addEnvFile(variables, file, outer ? [outer.variables] : []);
  for (const setting of outer?.variables.values() ?? []) override(variables, setting);
  const values = new Map<string, string>();
  for (const { name, value } of variables.values()) if (value !== undefined) values.set(name, value);
  return { variables, values };
}

/** A later file beats an earlier one, and the including project beats both. They are read when a variable is asked for. */
export function createScope(envFiles: Scope["envFiles"], outer?: Scope): Scope {
  let read: ReturnType<typeof readScope> | undefined;
  return {
    envFiles,
    files: new Set(),
    outer,
    get variables() {
      return (read ??= readScope(envFiles, outer)).variables;
    },
    get values() {
      return (read ??= readScope(envFiles, outer)).values;
    },
  };
}

/** What a service's container gets: `environment` beats `env_file`, and a later env file an earlier one. */
export function environmentOf({ envFiles, environment, scope }: Service): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  for (const item of envFiles)
    if (item.envFile) addEnvFile(settings, item.envFile, [scope.variables, environment], item);
  for (const setting of environment.values()) for (const each of historyOf(setting)) override(settings, each);
  return settings;
}

/** A setting and those that it beats, the weakest first. */
export function historyOf(setting: Setting): Setting[] {
  const all: Setting[] = [];
  for (let each: Setting | undefined = setting; each; each = each.overrides) all.push(each);
  return all.reverse();
}

/**
 * Every place that asks for a variable: in the project's Compose files, and in the env files of its services.
 * `scope.variables` has the answers, and their own `uses` lead on to the keys that they are made from.
 */
export function usesOf({ scopes, services }: ComposeProject): { use: Use; scope: Scope }[] {
  const uses = scopes.flatMap((scope) => [...scope.files].flatMap((file) => file.uses.map((use) => ({ use, scope }))));
  const seen = new Set<EnvFile>();
  for (const { envFiles, scope } of services.values())
    for (const { envFile, isRaw } of envFiles) {
      if (!envFile || seen.has(envFile)) continue;
      seen.add(envFile);
      for (const entry of envFile.entries)
        for (const use of entry.uses) if (!isRaw || use.form === "passed") uses.push({ use, scope });
    }
  return uses;
}
