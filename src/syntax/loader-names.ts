export const LOADER_NAMES = [
  "dotenv",
  "dotenv-expand",
  "next",
  "vite",
  "node",
  "bun",
  "python",
  "phpdotenv",
  "symfony",
  "ruby",
  "godotenv",
  "compose",
  "docker",
  "systemd",
  "shell",
  "make",
  "xargs",
  "kubectl",
  "django-environ",
  "decouple",
  "dotenvy",
  "deno",
  "dotenvx",
  "nuxt",
  "expo",
  "cra",
] as const;

/** The name of a model. */
export type ModelName = (typeof LOADER_NAMES)[number];

export interface Alias {
  model: ModelName;
  /** The name in messages. */
  title: string;
  /** Pairs of a release of the program and the release of the loader that it has from then on, oldest first. */
  releases?: readonly (readonly [own: string, loader: string])[];
}

/** Programs that read their files with another's loader. */
export const ALIASES = {
  laravel: { model: "phpdotenv", title: "Laravel", releases: [["11", "5.6"]] },
  kustomize: { model: "kubectl", title: "kustomize" },
  just: { model: "dotenvy", title: "just" },
} as const satisfies Record<string, Alias>;

type BareName = ModelName | keyof typeof ALIASES;

/** A loader as a user names it: `vite`, `vite@7`, `laravel`. */
export type LoaderName = BareName | `${BareName}@${string}`;
