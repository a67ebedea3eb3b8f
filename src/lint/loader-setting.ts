import { suggest } from "../diagnostic/suggest.js";
import { ALIASES, LOADER_NAMES, type LoaderName } from "../syntax/loader-names.js";
import type { BadSetting } from "./settings.js";

const NAMES: readonly string[] = [...LOADER_NAMES, ...Object.keys(ALIASES)];
const VERSION = /^\d{1,9}(?:\.\d{1,9}){0,2}$/;

/** What people call a loader, where that is too far from its name for a guess by spelling. */
const LIKELY: [pattern: RegExp, name: LoaderName][] = [
  [/compose/, "compose"],
  [/podman|^docker/, "docker"],
  [/decouple/, "decouple"],
  [/django/, "django-environ"],
  [/react/, "cra"],
  [/^(?:rust|cargo|uv)$/, "dotenvy"],
  [/^(?:kubernetes|k8s)$/, "kubectl"],
  [/python|pydantic|flask/, "python"],
  [/ruby|rails/, "ruby"],
  [/^(?:ba|da|z)?sh$/, "shell"],
  [/^go(?:lang)?$/, "godotenv"],
];

function whyNoLoader(choice: string): BadSetting | undefined {
  const [name = "", ...rest] = choice.split("@");
  if (choice === "none")
    return { message: "`none` cannot stand beside a loader", help: "give `none` alone, or leave it out" };
  if (!NAMES.includes(name)) {
    const likely = LIKELY.find(([pattern]) => pattern.test(choice))?.[1];
    const help = likely
      ? `did you mean \`${likely}\`?`
      : suggest(name, [...NAMES, "none"], "`voll-lint loaders` lists them");
    return { message: choice === "" ? "a loader's name is missing" : `there is no loader \`${name || choice}\``, help };
  }
  const version = rest.join("@");
  if (rest.length === 0 || VERSION.test(version)) return undefined;
  const numbers = /\d{1,9}(?:\.\d{1,9}){0,2}/.exec(version)?.[0];
  return {
    message: version === "" ? `a version is missing after \`${choice}\`` : `\`${version}\` is not a version`,
    help: numbers
      ? `write \`${name}@${numbers}\``
      : `write \`${name}\` alone, or put numbers such as 7 or 7.3 after the \`@\``,
  };
}

/** Reads names with commas between, each with or without `@VERSION`. `none` gives no loader. */
export function parseLoaders(text: string): LoaderName[] | BadSetting {
  const choices = text.split(",").map((choice) => choice.trim().toLowerCase());
  if (choices.length === 1 && choices[0] === "none") return [];
  return choices.map(whyNoLoader).find(Boolean) ?? ([...new Set(choices)] as LoaderName[]);
}
