import type { Setting } from "../compose/types.js";
import { closest } from "../diagnostic/suggest.js";
import { isTemplateName } from "../syntax/names.js";
import { envPathsOf, routeOfCompose } from "./compose.js";
import { routesOfReaders } from "./readers.js";
import { isOpen, Steps } from "./steps.js";
import type { Ground, Route, Step } from "./types.js";

export interface Trace {
  /** None if no file sets or uses the key. */
  routes: Route[];
  /** Where no env file but a template sets the key: the entries of it that are commented out, and a key that is nearly it. */
  comments: Step[];
  near: string | undefined;
  /** The names of the files whose keys cannot be seen, as in UTF-16. */
  unread: string[];
}

const settingsOf = ({ projects }: Ground): Setting[] =>
  projects.flatMap(({ services }) => [...services.values()].flatMap(({ environment }) => [...environment.values()]));

function nearKey(key: string, ground: Ground): string | undefined {
  const all = [...ground.files.flatMap(({ entries }) => entries), ...settingsOf(ground)];
  const places = all.filter(({ name }) => name !== key);
  const names = places.map(({ name }) => name);
  const near =
    closest(key, names, key.length > 12 ? 3 : key.length > 4 ? 2 : 1) ??
    names.find((name) => name.endsWith(`_${key}`) || name.startsWith(`${key}_`));
  return places.some((place) => place.name === near && isOpen(place, ground)) ? near : undefined;
}

/** Follows a key from each place that sets it to each program that may get it. */
export function trace(key: string, ground: Ground): Trace {
  const composed = new Map<string, Route>();
  for (const project of ground.projects) {
    const route = routeOfCompose(key, project, ground);
    // Several ways to run a project often agree on one key.
    const id = JSON.stringify([route?.steps.map(({ path, start, note }) => [path, start, note]), route?.results]);
    if (route && !composed.has(id)) composed.set(id, route);
  }
  const envPaths = new Set(ground.projects.flatMap(envPathsOf));
  const composeNames = new Set(ground.projects.flatMap(({ files }) => files.map(({ source }) => source.name)));
  const others = routesOfReaders(
    key,
    ground,
    ({ path }, reader) =>
      envPaths.has(path) &&
      (reader
        ? reader.loader.name === "compose" || composeNames.has(reader.sign?.source.name ?? "")
        : [...composed.values()].some(({ steps }) => steps.some((step) => step.path === path))),
  );
  const isSet = ground.files.some(
    ({ path, entries }) => !isTemplateName(path) && entries.some(({ name }) => name === key),
  );
  // A template matters only while nothing is copied from it.
  const routes = [...composed.values(), ...others.filter(({ paths }) => !isSet || !paths.every(isTemplateName))];
  const comments = new Steps(ground);
  for (const entry of isSet ? [] : ground.files.flatMap((file) => file.comments))
    if (entry.name === key) comments.add(entry, "this is commented out");
  return {
    routes: routes.some(({ steps }) => steps.length > 0) ? routes : [],
    comments: comments.finish(),
    unread: ground.files.flatMap(({ source }) => (source.isText ? [] : source.name)),
    near:
      isSet || settingsOf(ground).some(({ name, value }) => name === key && value) ? undefined : nearKey(key, ground),
  };
}
