import { basename, dirname } from "node:path";
import type { Claim, SignKind } from "./claim.js";
import type { LoaderName } from "../../syntax/loader-names.js";

// What the files of a project say about who reads its dotenv files. Each is read as text, and nothing in it is run.

/** A dependency that reads dotenv files. */
export interface Dependency {
  name: LoaderName;
  /** It finds `.env` and `.env.*` by itself, and reads no other name. */
  isFramework: boolean;
  prefix?: string;
}

const library = (name: LoaderName): Dependency => ({ name, isFramework: false });
const framework = (name: LoaderName): Dependency => ({ name, isFramework: true });

type Json = Partial<Record<string, unknown>>;

const asObject = (value: unknown): Json => (typeof value === "object" && value !== null ? (value as Json) : {});

/** A broken manifest says nothing. */
function parseJson(text: string): Json {
  try {
    return asObject(JSON.parse(text));
  } catch {
    return {};
  }
}

function inPackageJson(text: string): Dependency[] {
  const manifest = parseJson(text);
  const all = { ...asObject(manifest.dependencies), ...asObject(manifest.devDependencies) };
  const has = (...names: string[]): boolean => names.some((name) => Object.hasOwn(all, name));
  const { packageManager } = manifest;
  const expands = has("dotenv-expand", "dotenv-cli");
  return [
    ...(has("next", "@next/env") ? [framework("next")] : []),
    ...(expands ? [library("dotenv-expand")] : has("dotenv") ? [library("dotenv")] : []),
    ...(has("vite") ? [{ ...framework("vite"), prefix: "VITE_" }] : []),
    ...(typeof packageManager === "string" && packageManager.startsWith("bun@") ? [framework("bun")] : []),
  ];
}

function inComposerJson(text: string): Dependency[] {
  const manifest = parseJson(text);
  const all = { ...asObject(manifest.require), ...asObject(manifest["require-dev"]) };
  const has = (...names: string[]): boolean => names.some((name) => Object.hasOwn(all, name));
  const isLaravel = has("laravel/framework", "laravel/lumen-framework", "laravel-zero/framework");
  return [
    ...(isLaravel ? [framework("phpdotenv")] : has("vlucas/phpdotenv") ? [library("phpdotenv")] : []),
    ...(has("symfony/dotenv") ? [framework("symfony")] : []),
  ];
}

const matching =
  (pattern: RegExp, name: LoaderName) =>
  (text: string): Dependency[] =>
    pattern.test(text) ? [library(name)] : [];

/** pydantic-settings and Flask's `dotenv` extra read through python-dotenv. */
const inPythonRequirements = matching(
  /^(?:[^#\n]{0,500}["'])?[ \t]*(?:python[-_.]dotenv|pydantic[-_.]settings|flask\[[\w, ]*dotenv)(?![\w-])/im,
  "python",
);

const MANIFESTS: [name: RegExp, read: (text: string) => Dependency[]][] = [
  [/^package\.json$/, inPackageJson],
  [/^bun\.lockb?$/, () => [framework("bun")]],
  [/^composer\.json$/, inComposerJson],
  [
    /^(?:(?:[\w-]+[-_])?requirements(?:[-_.][\w.-]+)?\.(?:txt|in)|pyproject\.toml|Pipfile|setup\.cfg)$/,
    inPythonRequirements,
  ],
  [/^(?:Gemfile|gems\.rb)$/, matching(/^[ \t]*gem[ \t(]+["']dotenv(?:-rails)?["']/m, "ruby")],
  [/^go\.mod$/, matching(/^[ \t]*(?:require[ \t]+)?github\.com\/joho\/godotenv[ \t]+v\S+[ \t]*\r?$/m, "godotenv")],
];

export const scriptsOfPackage = (text: string): string =>
  Object.values(asObject(parseJson(text).scripts))
    .filter((script) => typeof script === "string")
    .join("\n");

export const manifestSigns: SignKind = (folder) =>
  MANIFESTS.flatMap(([pattern, read]) =>
    folder.openAll(pattern).flatMap((file) =>
      read(file.text).map(({ name, isFramework, prefix }): Claim => ({
        loader: name,
        place: { file },
        by: isFramework ? "framework" : "library",
        reads: (path) => !isFramework || (dirname(path) === folder.path && basename(path).startsWith(".env")),
        keys: prefix ? { has: (key) => key.startsWith(prefix), description: `the ${prefix} keys` } : undefined,
      })),
    ),
  );
