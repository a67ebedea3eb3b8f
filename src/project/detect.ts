import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { LoaderName } from "../syntax/loader-names.js";
import { BUN, type Dependency, isBunLock, manifestReader, scriptsOfPackage } from "./manifests.js";
import { inComposeFile, inScript, isComposeFile, isScript, type Mention } from "./mentions.js";
import { pathWithin, ROOT_MARKS, upFrom } from "./paths.js";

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

/** What the files of one folder go by. */
interface Chain {
  folder: string;
  surveys: Survey[];
  mentions: { mention: Mention & Detected; from: string; root: string }[];
  ofVariants?: Detected[];
  ofOthers?: Detected[];
}

const LARGEST = 2 ** 20;
/** Where a project keeps its units and scripts. */
const SCRIPT_FOLDERS = ["scripts", "script", "bin", "deploy", "systemd", "docker"];
/** A first test, which most names of a large folder fail. */
const MAY_MATTER = /\.(?:json|lockb?|txt|in|toml|cfg|rb|mod|ya?ml|sh|bash|mk|envrc)$|\.service|file$/;
const TEMPLATE = /[._-](?:example|sample|template|dist|defaults?)$/i;
/** The names that frameworks look for by themselves. */
const FRAMEWORK_NAME = /^\.env(?:\.(?:dev|development|prod|production|staging|test|testing))?(?:\.local)?$/;

/** Where nothing names them, all `.env.*` files of a folder have the same readers, and so have all `*.env` files. */
function kindOf(name: string): "ofVariants" | "ofOthers" | undefined {
  if (name.startsWith(".env.")) return TEMPLATE.test(name) || name.endsWith(".schema") ? undefined : "ofVariants";
  return name.endsWith(".env") && !name.startsWith(".") && !name.startsWith("env.") ? "ofOthers" : undefined;
}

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
  private readonly repositories = new Map<string, string | undefined>();
  private readonly roots = new Map<string, boolean>();
  private readonly chains = new Map<string, Chain>();
  private last: Chain | undefined;

  /** `listingOf` gives the entries of a folder that the caller has listed already. */
  constructor(private readonly listingOf: (folder: string) => readonly Dirent[] | undefined = () => undefined) {}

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
    for (const entry of this.listingOf(path) ?? entriesOf(path)) {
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

  private repositoryOf(folder: string): string | undefined {
    if (this.repositories.has(folder)) return this.repositories.get(folder);
    const above = dirname(folder);
    const root = existsSync(`${folder}${sep}.git`) ? folder : above === folder ? undefined : this.repositoryOf(above);
    this.repositories.set(folder, root);
    return root;
  }

  private isProjectRoot(folder: string): boolean {
    if (!this.roots.has(folder))
      this.roots.set(
        folder,
        ROOT_MARKS.some((name) => existsSync(folder + sep + name)),
      );
    return this.roots.get(folder)!;
  }

  /** The file's own folder, and those above it up to its repository's root, or else up to the nearest project. */
  private surveysFor(folder: string): Survey[] {
    const root = this.repositoryOf(folder);
    const surveys: Survey[] = [];
    for (const at of upFrom(folder)) {
      if (root === undefined && surveys.length > 0 && !this.isProjectRoot(at)) continue;
      surveys.push(this.survey(at));
      if (at === root || (root === undefined && surveys.length > 1)) break;
    }
    return surveys;
  }

  /** Files that are alike for this purpose get the same list, so that it can serve as a key. */
  detect(path: string): readonly Detected[] {
    const split = path.lastIndexOf(sep);
    const isNearLast = this.last?.folder.length === split && path.startsWith(this.last.folder);
    const chain = (this.last = isNearLast ? this.last! : this.chainFor(dirname(path)));
    const kind = chain.mentions.length > 0 ? undefined : kindOf(path.slice(split + 1));
    return kind ? (chain[kind] ??= this.detectIn(chain, path)) : this.detectIn(chain, path);
  }

  private chainFor(folder: string): Chain {
    const known = this.chains.get(folder);
    if (known) return known;
    const surveys = this.surveysFor(folder);
    const mentions = surveys.flatMap((survey) =>
      [survey, ...survey.subfolders.map((each) => this.survey(each))].flatMap(({ mentions: own, path: from }) =>
        own.map((mention) => ({ mention, from, root: survey.path })),
      ),
    );
    const chain = { folder, surveys, mentions };
    this.chains.set(folder, chain);
    return chain;
  }

  private detectIn({ folder, surveys, mentions }: Chain, path: string): Detected[] {
    const [own] = surveys as [Survey];
    // An example is copied to the name that is read.
    const name = basename(path)
      .replace(TEMPLATE, "")
      .replace(/^env(?=\.|$)/, ".env");
    const paths = [path, join(folder, name)];

    const named = mentions
      .filter(({ mention, from, root }) => paths.some((each) => isMentioned(each, mention, from, root)))
      .map(({ mention }) => mention);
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
