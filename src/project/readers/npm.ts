import { join, resolve } from "node:path";
import type { ModelName } from "../../syntax/loader-names.js";
import type { Reader } from "../../syntax/reader.js";
import { RUNS_ON_NODE } from "./bun.js";
import { type Claim, frameworkIn, LIBRARY, type SignKind } from "./claim.js";
import { asStrings, asTable, jsonOf, valuesOf } from "./data.js";
import type { Folder, SignFile } from "./folder.js";
import { expandVersionInCli, npmDependency, npmVersion } from "./npm-versions.js";

const withPrefix = (prefixes: readonly string[], others?: RegExp): Reader["keys"] => ({
  has: (key) => prefixes.some((prefix) => key.startsWith(prefix)) || others?.test(key) === true,
  description: `the ${prefixes.join(" and ")} keys`,
});

/** What Create React App's own scripts take from the file. */
const CRA_SETTINGS =
  /^(?:BROWSER|HOST|PORT|HTTPS|SSL_\w+|WDS_\w+|PUBLIC_URL|BUILD_PATH|GENERATE_SOURCEMAP|SKIP_PREFLIGHT_CHECK|FAST_REFRESH)$/;

const FRAMEWORKS: { packages: string[]; loader: ModelName; keys?: Reader["keys"] }[] = [
  { packages: ["next", "@next/env"], loader: "next" },
  { packages: ["nuxt"], loader: "nuxt" },
  { packages: ["expo"], loader: "expo" },
  { packages: ["react-scripts"], loader: "cra", keys: withPrefix(["REACT_APP_"], CRA_SETTINGS) },
];

/** These fill `process.env` before the program's own code runs, and a library then overrides nothing. */
const LOADS_FIRST: readonly ModelName[] = ["next", "nuxt", "expo"];

/** Frameworks that have Vite load every key. */
const ON_VITE = { "@sveltejs/kit": "SvelteKit", astro: "Astro", "@react-router/dev": "React Router" };

/** Packages that bring npm dotenv. The first of them gives the title. */
const ON_DOTENV = {
  "@nestjs/config": "NestJS",
  "@strapi/strapi": "Strapi",
  gatsby: "Gatsby",
  dotenv: undefined,
  "dotenv-flow": "dotenv-flow",
  "dotenv-safe": "dotenv-safe",
  "dotenv-webpack": "dotenv-webpack",
  "react-native-dotenv": "react-native-dotenv",
};

const titleIn = (titles: Partial<Record<string, string>>, name: string): string | undefined => titles[name];

const scriptsIn = (manifest: SignFile): string[] => asStrings(valuesOf(jsonOf(manifest).scripts));

function frameworks(folder: Folder): Claim[] {
  return FRAMEWORKS.flatMap(({ packages, loader, keys }) => {
    const dependency = npmDependency(folder, ...packages);
    return dependency ? [{ loader, keys, place: dependency.place, ...frameworkIn(folder.path) }] : [];
  });
}

/** The strings that Vite's configuration gives an option, where it writes them out. */
function viteOption(folder: Folder, option: string): string[] {
  const [config] = folder.openAll(/^vite\.config\.[cm]?[jt]s$/);
  const pattern = new RegExp(`^(?:[^/\\n]*[{,])?[ \\t]*${option}: *(\\[[^\\]]{0,500}\\]|["'].*?["'])`, "m");
  const written = config?.text.includes(option) ? pattern.exec(config.text)?.[1] : undefined;
  return Array.from(written?.matchAll(/["']([\w./-]+)["']/g) ?? [], (match) => match[1]!);
}

function vite(folder: Folder): Claim[] {
  const own = npmDependency(folder, "vite");
  const dependency = npmDependency(folder, ...Object.keys(ON_VITE)) ?? own;
  if (!dependency) return [];
  const prefixes = viteOption(folder, "envPrefix");
  return [
    {
      loader: "vite",
      title: titleIn(ON_VITE, dependency.name),
      version: () => own && npmVersion(folder, own),
      keys: dependency === own ? withPrefix(prefixes.length > 0 ? prefixes : ["VITE_"]) : undefined,
      place: dependency.place,
      yieldsTo: LOADS_FIRST,
      ...frameworkIn(resolve(folder.path, viteOption(folder, "envDir")[0] ?? ".")),
    },
  ];
}

/** Bun and dotenv-cli come before npm dotenv only if they start the program, and not just some helper. */
function loadersBeforeDotenv(manifest: SignFile, hasExpand: boolean): ModelName[] {
  const { start, dev } = asTable(jsonOf(manifest).scripts);
  const direct = asStrings([start, dev]).filter(
    (script) => RUNS_ON_NODE.test(script) && !/\b(?:dotenv|bun) /.test(script),
  );
  const wrappers: ModelName[] = direct.length === 0 ? ["bun", "dotenv-expand"] : hasExpand ? ["dotenv-expand"] : [];
  return [...LOADS_FIRST, "dotenvx", ...wrappers];
}

function libraries(folder: Folder, manifest: SignFile): Claim[] {
  const claims: Claim[] = [];
  const dotenvx = npmDependency(folder, "@dotenvx/dotenvx");
  if (dotenvx) claims.push({ loader: "dotenvx", place: dotenvx.place, yieldsTo: LOADS_FIRST, ...LIBRARY });

  const expanding = { loader: "dotenv-expand", yieldsTo: LOADS_FIRST } as const;
  const expand = npmDependency(folder, "dotenv-expand");
  if (expand) claims.push({ ...expanding, version: () => npmVersion(folder, expand), place: expand.place, ...LIBRARY });
  // A script that runs dotenv-cli tells which files it reads.
  const cli = !scriptsIn(manifest).some((script) => /\bdotenv /.test(script)) && npmDependency(folder, "dotenv-cli");
  if (cli) {
    const version = (): string | undefined => expandVersionInCli(folder);
    const reads = join(folder.path, ".env");
    claims.push({ ...expanding, title: "dotenv-cli", version, place: cli.place, reads, by: "default" });
  }

  const plain = npmDependency(folder, ...Object.keys(ON_DOTENV));
  if (plain)
    claims.push({
      loader: "dotenv",
      title: titleIn(ON_DOTENV, plain.name),
      version: () => (plain.name === "dotenv" ? npmVersion(folder, plain) : undefined),
      place: plain.place,
      yieldsTo: loadersBeforeDotenv(manifest, expand !== undefined),
      ...LIBRARY,
    });
  return claims;
}

export const npmSigns: SignKind = (folder) => {
  const manifest = folder.open("package.json");
  return manifest ? [...frameworks(folder), ...libraries(folder, manifest), ...vite(folder)] : [];
};
