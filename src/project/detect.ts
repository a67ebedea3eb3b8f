import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { LoaderName } from "../syntax/loader-names.js";
import { BUN, type Dependency, isBunLock, manifestReader, scriptsOfPackage } from "./manifests.js";
import { inComposeFile, inScript, isComposeFile, isScript, type Mention } from "./mentions.js";
import { findRepositoryRoot, pathWithin, upFrom } from "./paths.js";

export interface Detected {
  name: LoaderName;
  /** The full path of the file that shows it. */
  origin: string;
  prefix?: string | undefined;
}

/** What one folder says. */
interface Survey {
  path: string;
  hasPackage: boolean;
  /** It has a manifest or a Compose file, so that its dotenv files are its own. */
  isProject: boolean;
  dependencies: (Dependency & Detected)[];
  mentions: (Mention & Detected)[];
  composeFile: string | undefined;
  subfolders: string[];
}

const LARGEST = 2 ** 20;
/** Where a project keeps its units and scripts. */
const SCRIPT_FOLDERS = ["scripts", "script", "bin", "deploy", "systemd", "docker"];
/** Outside a repository, these mark the root of a project. */
const ROOT_MARKS = [
  "package.json",
  "composer.json",
  "pyproject.toml",
  "requirements.txt",
  "Gemfile",
  "go.mod",
  "Makefile",
  "compose.yaml",
  "compose.yml",
  "docker-compose.yml",
  "docker-compose.yaml",
];
/** A first test, which most names of a large folder fail. */
const MAY_MATTER = /\.(?:json|lockb?|txt|in|toml|cfg|rb|mod|ya?ml|sh|bash|mk|envrc)$|\.service|file$/;
const TEMPLATE = /[._-](?:example|sample|template|dist|defaults?)$/i;
/** The names that frameworks look for by themselves. */
const FRAMEWORK_NAME = /^\.env(?:\.(?:dev|development|prod|production|staging|test|testing))?(?:\.local)?$/;

function readText(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LARGEST ? readFileSync(path, "utf8").replace(/^\ufeff/, "") : "";
  } catch {
    // A file that cannot be read says nothing.
    return "";
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Finds who reads a dotenv file, from the files beside it and at the root of its project. Each is read once. */
export class Detector {
  /** The folders that were listed and the files that were read, for an editor to watch. */
  readonly consulted: string[] = [];
  private readonly surveys = new Map<string, Survey>();

  private readonly chains = new Map<string, Survey[]>();

  private survey(path: string): Survey {
    let survey = this.surveys.get(path);
    if (survey) return survey;
    survey = {
      path,
      hasPackage: false,
      isProject: false,
      dependencies: [],
      mentions: [],
      composeFile: undefined,
      subfolders: [],
    };
    this.surveys.set(path, survey);
    this.consulted.push(path);
    for (const entry of entriesOf(path)) {
      if (!entry.isDirectory()) this.consider(survey, entry.name);
      else if (SCRIPT_FOLDERS.includes(entry.name)) survey.subfolders.push(join(path, entry.name));
    }
    return survey;
  }

  private consider(survey: Survey, name: string): void {
    if (!MAY_MATTER.test(name)) return;
    const origin = join(survey.path, name);
    if (isBunLock(name)) return void survey.dependencies.push({ ...BUN, origin });
    const dependenciesIn = manifestReader(name);
    const isCompose = isComposeFile(name);
    if (!dependenciesIn && !isCompose && !isScript(name)) return;
    this.consulted.push(origin);
    const text = readText(origin);
    survey.hasPackage ||= name === "package.json";
    survey.isProject ||= isCompose || dependenciesIn !== undefined;
    if (isCompose && /^["']?(?:services|include)["']?\s*:/m.test(text)) survey.composeFile ??= origin;
    for (const dependency of dependenciesIn?.(text) ?? []) survey.dependencies.push({ ...dependency, origin });
    const script =
      name === "package.json" ? (/env/.test(text) ? scriptsOfPackage(text) : "") : dependenciesIn ? "" : text;
    for (const mention of isCompose ? inComposeFile(text) : inScript(script))
      survey.mentions.push({ ...mention, origin });
  }

  /** The file's own folder, and those above it up to its repository's root, or else up to the nearest project. */
  private surveysFor(folder: string): Survey[] {
    const root = findRepositoryRoot(folder);
    const surveys: Survey[] = [];
    for (const at of upFrom(folder)) {
      if (root === undefined && surveys.length > 0 && !ROOT_MARKS.some((name) => existsSync(join(at, name)))) continue;
      surveys.push(this.survey(at));
      if (at === root || (root === undefined && surveys.length > 1)) break;
    }
    return surveys;
  }

  detect(path: string): Detected[] {
    const folder = dirname(path);
    let surveys = this.chains.get(folder);
    if (!surveys) this.chains.set(folder, (surveys = this.surveysFor(folder)));
    const [own] = surveys as [Survey];
    // An example is copied to the name that is read.
    const name = basename(path)
      .replace(TEMPLATE, "")
      .replace(/^env(?=\.|$)/, ".env");
    const paths = [path, join(folder, name)];

    const named = surveys.flatMap((survey) =>
      [survey, ...survey.subfolders.map((each) => this.survey(each))].flatMap(({ mentions, path: from }) =>
        mentions.filter((mention) => paths.some((each) => isMentioned(each, mention, from, survey.path))),
      ),
    );
    const compose: Detected[] =
      own.composeFile && name === ".env" ? [{ name: "compose", origin: own.composeFile }] : [];
    // A file that something names is for that alone, unless it stands where a framework finds it anyway.
    const isClaimed = named.length > 0 && !(own.isProject && FRAMEWORK_NAME.test(name));
    const dependencies = isClaimed ? [] : dependenciesFor(name, surveys);
    const all = [...dependencies, ...compose, ...named];
    return all
      .filter((each, index) => all.findIndex((other) => other.name === each.name) === index)
      .map(({ name: loader, origin, prefix }) => ({ name: loader, origin, prefix }));
  }
}

function dependenciesFor(name: string, surveys: readonly Survey[]): Detected[] {
  const project = surveys.find(({ isProject }) => isProject) ?? surveys[0]!;
  // The packages of a workspace share the lock file at its root.
  const bun = project.hasPackage
    ? surveys.flatMap(({ dependencies }) => dependencies.filter((each) => each.name === "bun"))
    : [];
  const all = [...project.dependencies, ...bun];
  if (name === ".flaskenv") return all.filter((each) => each.name === "python");
  if (/^\.dev\.vars|\.schema$/.test(name)) return [];
  return all.filter(({ isFramework }) => !isFramework || /^\.env(?:\.|$)/.test(name));
}

/** `from` is the folder of the file with the mention, and `root` that of its project. */
function isMentioned(path: string, mention: Mention & Detected, from: string, root: string): boolean {
  const written = mention.path.replace(/^\$\{\w+:?-(.*)\}$/, "$1");
  if (/^(?:~|\$\{?HOME\}?)\//.test(written)) return false;
  if (/^[/%]/.test(written)) {
    // A path on the server counts if it ends as the file's path in the project does.
    const inner = pathWithin(root, path);
    return written === path || (inner !== undefined && written.endsWith(`/${inner}`));
  }
  // A variable at the start most likely holds the script's folder or the project's.
  const relative = written.replace(/^\$(?:\w+|\{[^}]*\}|\(.*\))\//, "");
  return (
    resolve(from, relative) === path || (!isComposeFile(basename(mention.origin)) && resolve(root, relative) === path)
  );
}
