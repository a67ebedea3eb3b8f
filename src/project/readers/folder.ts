import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { Source } from "../../source/source.js";
import type { Sign } from "../../syntax/reader.js";
import { displayPath, ROOT_MARKS, upFrom } from "../paths.js";

const LARGEST = 2 ** 20;
/** Where a project keeps the scripts, units and Compose files that work on it. */
export const SIDE_FOLDER =
  /^(?:scripts?|bin|deploy(?:ments?)?|systemd|\.?docker|(?:docker-)?compose|infra|ops|\.devcontainer|\.github|\.circleci)$/;
/** Folders that hold many YAML files, none of them a sign. */
const DATA_FOLDER = /^(?:locales?|translations|i18n|(?:vcr_)?cassettes|(?:ISSUE|DISCUSSION)_TEMPLATE)$/;
/** A side folder with more folders than this holds something else, such as a collection of examples. */
const MOST_INNER_FOLDERS = 12;

const MANIFEST =
  /^(?:package\.json|composer\.json|pyproject\.toml|requirements\.txt|Pipfile|Gemfile|go\.mod|Cargo\.toml|deno\.jsonc?|pom\.xml|build\.gradle(?:\.kts)?|mix\.exs|pubspec\.yaml)$/;

const CODE_OR_MEDIA =
  /^(?!\.|setup\.py|deno\.|package\.|composer\.|Dockerfile|Containerfile|Procfile)(?!.*\.service).*\.(?:[cm]?[jt]sx?|vue|svelte|json|php|twig|py|rb|erb|go|rs|java|kt|cs|[ch]|cpp|sql|s?css|html|xml|xlf|po|mdx?|rst|snap|svg|png|jpe?g|gif|webp|ico|pdf|woff2?|ttf)$/;

/** A file that may show a reader. A detector has one such object for a path, so `once` can keep what was parsed from it. */
export class SignFile {
  readonly name: string;
  private decoded: string | undefined;
  private opened: Source | undefined;

  constructor(
    readonly path: string,
    readonly bytes: Buffer,
  ) {
    this.name = basename(path);
  }

  /** `pip freeze > requirements.txt` writes UTF-16 in Windows PowerShell, and pip reads it. */
  private get isUtf16(): boolean {
    return this.bytes[0] === 0xff && this.bytes[1] === 0xfe;
  }

  /** Without a byte order mark. */
  get text(): string {
    return (this.decoded ??= this.bytes.toString(this.isUtf16 ? "utf16le" : "utf8").replace(/^\ufeff/, ""));
  }

  /** For a report, which masks it as it does a file of settings. */
  get source(): Source {
    return (this.opened ??= new Source(displayPath(this.path), this.bytes));
  }

  /** The line that holds this index of `text`, without its indentation. */
  signAt(index: number): Sign {
    const { source, bytes } = this;
    if (this.isUtf16) return { source };
    const span = source.line(this.text.slice(0, index).split("\n").length);
    while (span.start < span.end && bytes[span.start]! <= 0x20) span.start++;
    return { source, span };
  }
}

/** One folder of a project, listed once. A detector has one such object for a path. */
export class Folder {
  /** Names, in sorted order. A link counts as a file. */
  readonly files: string[] = [];
  readonly folders: string[] = [];
  private above: Folder[] | undefined;
  private muteFound: boolean | undefined;
  private dataFound: boolean | undefined;
  private manifestFound: boolean | undefined;
  private beside: Folder[] | undefined;

  constructor(
    readonly path: string,
    entries: readonly Dirent[],
    readonly disk: Disk,
  ) {
    for (const entry of entries) (entry.isDirectory() ? this.folders : this.files).push(entry.name);
  }

  has(name: string): boolean {
    return this.files.includes(name);
  }

  get hasManifest(): boolean {
    return (this.manifestFound ??= this.files.some((name) => MANIFEST.test(name)));
  }

  get isRepository(): boolean {
    return this.has(".git") || this.folders.includes(".git");
  }

  /** It holds only code and media, as most folders do, so it has no sign and no dotenv file that a name announces. */
  get isMute(): boolean {
    return (this.muteFound ??=
      this.files.every((name) => CODE_OR_MEDIA.test(name)) &&
      !this.folders.some((name) => SIDE_FOLDER.test(name) || name === "requirements"));
  }

  /** It lies in a folder of translations or recordings, and is no project of its own. */
  get holdsData(): boolean {
    const { chain } = this;
    return (this.dataFound ??=
      chain.length > 1 && !this.hasManifest && (DATA_FOLDER.test(basename(this.path)) || chain[1]!.holdsData));
  }

  /** One of its own files. */
  open(name: string): SignFile | undefined {
    return this.has(name) ? this.disk.open(join(this.path, name)) : undefined;
  }

  /** Those of its own files whose names match. */
  openAll(pattern: RegExp): SignFile[] {
    return this.files
      .filter((name) => pattern.test(name))
      .flatMap((name) => this.disk.open(join(this.path, name)) ?? []);
  }

  /** The same for this folder and its side folders, such as `deploy`, `deploy/systemd` and `.devcontainer`. */
  openAround(pattern: RegExp): SignFile[] {
    this.beside ??= this.inner(this.folders.filter((name) => SIDE_FOLDER.test(name))).flatMap((side) => [
      side,
      ...side.inner(side.folders.length > MOST_INNER_FOLDERS ? [] : side.folders),
    ]);
    return [this, ...this.beside].flatMap((folder) => (folder.holdsData ? [] : folder.openAll(pattern)));
  }

  inner(names: readonly string[]): Folder[] {
    return names.filter((name) => this.folders.includes(name)).map((name) => this.disk.list(join(this.path, name)));
  }

  /** This folder and those above it up to its repository's root. Outside a repository, this one and the nearest project. */
  get chain(): readonly Folder[] {
    if (this.above) return this.above;
    const { disk, path } = this;
    const root = disk.repositoryOf(path);
    if (root !== undefined) return (this.above = [this, ...(root === path ? [] : disk.list(dirname(path)).chain)]);
    const project = [...upFrom(path)].slice(1).find((each) => disk.isProjectRoot(each));
    return (this.above = project === undefined ? [this] : [this, disk.list(project)]);
  }
}

/** Lists each folder and reads each file once. Whatever cannot be read says nothing. */
export class Disk {
  /** The folders that were listed and the files that were read, for an editor to watch. */
  readonly consulted: string[] = [];
  private readonly files = new Map<string, SignFile | undefined>();
  private readonly folders = new Map<string, Folder>();
  private readonly repositories = new Map<string, string | undefined>();
  private readonly roots = new Map<string, boolean>();

  constructor(private readonly listingOf: (folder: string) => readonly Dirent[] | undefined) {}

  /** The file at a full path. There is none if it is missing, is no regular file, or is larger than `largest`. */
  open(path: string, largest = LARGEST): SignFile | undefined {
    if (!this.files.has(path)) {
      this.consulted.push(path);
      const bytes = readBytes(path, largest);
      this.files.set(path, bytes && new SignFile(path, bytes));
    }
    return this.files.get(path);
  }

  list(path: string): Folder {
    let folder = this.folders.get(path);
    if (!folder) {
      this.consulted.push(path);
      this.folders.set(path, (folder = new Folder(path, this.listingOf(path) ?? entriesOf(path), this)));
    }
    return folder;
  }

  repositoryOf(folder: string): string | undefined {
    if (this.repositories.has(folder)) return this.repositories.get(folder);
    const above = dirname(folder);
    const listed = this.folders.get(folder);
    const isRoot = listed ? listed.isRepository : existsSync(`${folder}${sep}.git`);
    const root = isRoot ? folder : above === folder ? undefined : this.repositoryOf(above);
    this.repositories.set(folder, root);
    return root;
  }

  /** The folder in which the command runs is a project even without a manifest. */
  isProjectRoot(folder: string): boolean {
    if (!this.roots.has(folder))
      this.roots.set(folder, folder === process.cwd() || ROOT_MARKS.some((name) => existsSync(folder + sep + name)));
    return this.roots.get(folder)!;
  }
}

/** Computes something once for each `SignFile` or `Folder`, and keeps it as long as the detector lasts. */
export function once<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}

function readBytes(path: string, largest: number): Buffer | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= largest ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
