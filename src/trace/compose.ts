// The way of a key through a Compose project to its services.
import type { ComposeProject, Scope, Service, Setting, Use } from "../compose/types.js";
import { environmentOf, historyOf } from "../compose/variables.js";
import { listOf } from "../render/text.js";
import { printable } from "../source/printable.js";
import { code, isOpen, MISSPELLED, misspellingsOf, MOST_FOLLOWED, restOf, Steps, valueOf, where } from "./steps.js";
import type { Ground, Result, Route } from "./types.js";

const isInEnvFile = ({ file }: Setting): boolean => "entries" in file;

const usesKey = (key: string, { uses }: Setting): boolean => uses.some(({ name }) => name === key);

type Siblings = ReadonlyMap<string, Setting>;

/** What a setting refers to. A line of an `env_file` also sees the other keys that the service gets. */
const variablesOf = ({ uses, through }: Setting, scope: Scope, siblings: Siblings): Setting[] =>
  uses.flatMap(({ name }) => scope.variables.get(name) ?? (through && siblings.get(name)) ?? []);

/** Some settings, and then those that they are made from. */
function madeFrom(settings: Iterable<Setting>, scope: Scope, siblings: Siblings): Setting[] {
  const all = new Set(settings);
  for (const setting of all) for (const variable of variablesOf(setting, scope, siblings)) all.add(variable);
  return [...all];
}

/** Of some settings and those that they are made from, the ones that use a key, directly or through others. */
function usersOf(key: string, settings: Iterable<Setting>, scope: Scope, siblings: Siblings): Set<Setting> {
  const all = madeFrom(settings, scope, siblings);
  const referrers = new Map(all.map((setting) => [setting, [] as Setting[]]));
  for (const setting of all)
    for (const each of variablesOf(setting, scope, siblings)) referrers.get(each)!.push(setting);
  const users = new Set(all.filter((setting) => usesKey(key, setting)));
  for (const user of users) for (const referrer of referrers.get(user)!) users.add(referrer);
  return users;
}

class Follower {
  readonly steps: Steps;
  /** Each result with the services that it holds for. */
  private readonly gains = new Map<string, { how: string; value: string; services: string[] }>();
  private readonly without: string[] = [];
  private readonly seen = new Set<string>();
  /** The other names under which services get the key, each with its place in the order of finding. */
  private readonly userNames = new Map<string, number>();

  constructor(
    private readonly key: string,
    private readonly ground: Ground,
  ) {
    this.steps = new Steps(ground);
  }

  addHistory(setting: Setting, note: string): void {
    for (const each of historyOf(setting)) {
      const isLast = each === setting;
      const isSetter = isLast && each.name === this.key && isInEnvFile(each);
      // A file that both fills in variables and is an `env_file` does not override itself.
      if (!isLast && setting.uses.some(({ name }) => name === each.name) && each.value === setting.value) continue;
      this.steps.add(each, isLast ? note : `overridden by ${where(setting)}`, "", isSetter);
    }
  }

  addUse(use: Use, scope: Scope, note: string): void {
    const id = `${use.file.path}\0${use.span.start}`;
    if (this.seen.has(id) || !isOpen(use, this.ground)) return;
    this.seen.add(id);
    const unset = {
      plain: "is empty",
      optional: "takes its default",
      required: "stops Compose",
      passed: "is left out",
    };
    const files = listOf(scope.envFiles.map(({ path }) => printable(path.replace(/^.*[\\/]/s, "")))) || "any file";
    this.steps.add(use, scope.variables.has(use.name) ? note : `not set in ${files}, so this ${unset[use.form]}`);
  }

  followService(service: Service): void {
    const environment = environmentOf(service);
    const count =
      this.followAll(environment, service, environment, "as") +
      this.followAll(service.buildArgs, service, new Map(), "as the build argument");
    if (count === 0) this.without.push(code(service.name));
  }

  /** Gives the number of settings in which the key has a part. */
  private followAll(settings: Siblings, service: Service, siblings: Siblings, as: string): number {
    const { key, steps, ground, userNames } = this;
    const users = usersOf(key, settings.values(), service.scope, siblings);
    let count = 0;
    for (const setting of settings.values()) {
      if (setting.name !== key && !users.has(setting)) {
        for (const lost of historyOf(setting).filter((each) => usesKey(key, each)))
          steps.add(lost, `overridden by ${where(setting)}`);
      } else if (isOpen(setting, ground)) {
        count++;
        if (setting.name !== key && !userNames.has(setting.name)) userNames.set(setting.name, userNames.size);
        if ((userNames.get(setting.name) ?? 0) < MOST_FOLLOWED) this.follow(setting, service, siblings, as);
      }
    }
    return count;
  }

  private follow(setting: Setting, service: Service, siblings: Siblings, as: string): void {
    const { key, steps, ground } = this;
    const { scope } = service;
    const parts = madeFrom([setting], scope, siblings);
    const isOwn = setting.name === key && !usesKey(key, setting);
    if (isOwn || setting.overrides) this.addHistory(setting, isOwn ? "set here" : "this wins");
    for (const part of parts) {
      if (isOwn && part !== setting) steps.add(part, `goes into ${code(key)}`);
      for (const use of part.uses) {
        const isSibling =
          !scope.variables.has(use.name) && part.through && use.name !== part.name && siblings.has(use.name);
        if (isSibling && use.name === key) steps.add(use, "used here");
        else if (!isSibling && (use.name === key || (isOwn && !scope.variables.has(use.name))))
          this.addUse(use, scope, use.form === "passed" ? "handed on here" : "used here");
      }
    }
    if (setting.through) steps.add(setting.through, `hands the file to ${code(service.name)}`);
    const isSet = parts.some(({ name }) => name === key);
    const how = isSet ? `it ${as} ${code(setting.name)}` : `${code(setting.name)} without it`;
    const value = valueOf(setting.name, setting.value, parts, ground);
    const id = `${how}\0${value}`;
    if (!this.gains.get(id)?.services.push(code(service.name)))
      this.gains.set(id, { how, value, services: [code(service.name)] });
  }

  /** Takes the uses that lead to no service's environment, such as one in `ports`. */
  followFields(scope: Scope): Result[] {
    const { key, ground } = this;
    const setting = scope.variables.get(key);
    const all = [...scope.files].flatMap((file) => file.uses);
    const unset = setting ? all.filter(({ name }) => !scope.variables.has(name)) : [];
    for (const use of misspellingsOf(key, unset, ground)) this.steps.add(use, MISSPELLED);
    const uses = all.filter(({ name }) => name === key);
    const others = uses.filter(({ field }) => !field.includes("environment") && !field.includes("args"));
    for (const use of uses) this.addUse(use, scope, "used here");
    if (!setting || others.length === 0) return [];
    const fields = [...new Set(others.map(({ field }) => code(field.join("."))))];
    const value = valueOf(key, setting.value, madeFrom([setting], scope, new Map()), ground);
    return [{ lead: `Compose puts it into ${listOf(fields)}`, value }];
  }

  finish(): Result[] {
    const subject = (services: readonly string[]): string =>
      `${services.length > 1 ? "services" : "service"} ${listOf(services)}`;
    const results: Result[] = Array.from(this.gains.values(), ({ how, value, services }) => ({
      lead: `${subject(services)} ${services.length > 1 ? "get" : "gets"} ${how}`,
      value,
    }));
    const { without } = this;
    if (results.length === 0)
      return [{ lead: `no service gets it; to hand it on, list ${code(this.key)} under a service's \`environment\`` }];
    if (without.length > 0)
      results.push({ lead: `${subject(without)} ${without.length > 1 ? "do" : "does"} not get it` });
    return [...results, ...restOf(this.userNames.size)];
  }
}

export function envPathsOf({ scopes, services }: ComposeProject): string[] {
  const items = [...scopes, ...services.values()].flatMap(({ envFiles }) => [...envFiles]);
  return items.flatMap(({ path }) => path ?? []);
}

/** A key may have been meant to arrive through an `env_file` that is not there. */
function missingFilesOf({ services }: ComposeProject): Result[] {
  const items = [...services.values()].flatMap(({ envFiles }) => envFiles);
  const missing = items.filter(({ path, envFile, isRequired }) => path !== undefined && isRequired && !envFile);
  const places = [...new Set(missing.map(where))];
  return places.length > 0 ? [{ lead: `no file could be read for the \`env_file\` at ${listOf(places)}` }] : [];
}

export function routeOfCompose(key: string, project: ComposeProject, ground: Ground): Route | undefined {
  const follower = new Follower(key, ground);
  for (const { variables } of project.scopes)
    if (variables.has(key)) follower.addHistory(variables.get(key)!, "set here");
  for (const service of project.services.values()) follower.followService(service);
  const fields = project.scopes.flatMap((scope) => follower.followFields(scope));
  const steps = follower.steps.finish();
  if (steps.length === 0) return undefined;
  const { isStack, files } = project.invocation;
  const names = project.files.filter(({ path }) => files.includes(path)).map(({ source }) => printable(source.name));
  const rest = project.isWhole ? [] : [{ lead: "a Compose file could not be read, so services may be missing here" }];
  return {
    title: `${isStack ? "`docker stack deploy`" : "Docker Compose"} with ${listOf(names)}`,
    paths: [...project.files.map(({ path }) => path), ...envPathsOf(project)],
    steps,
    results: [...fields, ...follower.finish(), ...missingFilesOf(project), ...rest],
  };
}
