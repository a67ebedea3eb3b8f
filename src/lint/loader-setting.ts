import { suggest } from "../diagnostic/suggest.js";
import { LOADER_NAMES, type LoaderName } from "../syntax/loader-names.js";
import type { BadSetting } from "./settings.js";

const ALIASES: Record<string, LoaderName> = { laravel: "phpdotenv" };

/** What people call a loader, where that is too far from its name for a guess by spelling. */
const LIKELY: [pattern: RegExp, name: LoaderName][] = [
  [/compose/, "compose"],
  [/podman|^docker/, "docker"],
  [/python|pydantic|flask/, "python"],
  [/ruby|rails/, "ruby"],
  [/^(?:ba|da|z)?sh$/, "shell"],
  [/^go(?:lang)?$/, "godotenv"],
];

/** Reads names with commas between. `none` gives no loader. */
export function parseLoaders(text: string): LoaderName[] | BadSetting {
  const names = text.split(",").map((name) => name.trim().toLowerCase());
  if (names.length === 1 && names[0] === "none") return [];
  const loaders = new Set<LoaderName>();
  for (const name of names) {
    const loader = Object.hasOwn(ALIASES, name) ? ALIASES[name] : LOADER_NAMES.find((known) => known === name);
    if (name === "none")
      return { message: "`none` cannot stand beside a loader", help: "give `none` alone, or leave it out" };
    if (!loader) {
      const likely = LIKELY.find(([pattern]) => pattern.test(name))?.[1];
      const help = likely
        ? `did you mean \`${likely}\`?`
        : suggest(name, [...LOADER_NAMES, ...Object.keys(ALIASES), "none"], "`voll-lint loaders` lists them");
      return { message: name === "" ? "a loader's name is missing" : `there is no loader \`${name}\``, help };
    }
    loaders.add(loader);
  }
  return [...loaders];
}
