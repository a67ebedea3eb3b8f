import type { Dirent } from "node:fs";
import { basename, dirname, join } from "node:path";
import { loaderAt } from "../loaders/named.js";
import type { Reader } from "../syntax/reader.js";
import type { Claim } from "./readers/claim.js";
import { Disk, type Folder, once } from "./readers/folder.js";
import { SIGN_KINDS } from "./readers/index.js";

const TEMPLATE = /[._-](?:example|sample|template|dist|defaults?)$/i;
const MANIFEST = /^(?:package\.json|composer\.json|pyproject\.toml|requirements\.txt|Pipfile|Gemfile|go\.mod)$/;

const claimsOf = once(async (folder: Folder) =>
  (await Promise.all(SIGN_KINDS.map(async (kind) => kind(folder)))).flat(),
);

/** Finds who reads a dotenv file, from the signs in its folder and in those above it. All paths are full. */
export class Detector {
  /** The files and folders that the signs were read from. What a kind of sign has kept with `once` hangs on these. */
  readonly disk: Disk;
  /** For each folder that is known, the claims that may concern its files. */
  private readonly offered = new Map<string, Claim[]>();

  /** `listingOf` gives the entries of a folder that the caller has listed already. */
  constructor(listingOf: (folder: string) => readonly Dirent[] | undefined = () => undefined) {
    this.disk = new Disk(listingOf);
  }

  /** The folders that were listed and the files that were read, for an editor to watch. */
  get consulted(): readonly string[] {
    return this.disk.consulted;
  }

  /** The answer needs no waiting once a file of the same folder has had one. */
  detect(path: string): readonly Reader[] | Promise<readonly Reader[]> {
    const offered = this.offered.get(dirname(path));
    return offered ? readersOf(claimsOn(path, offered)) : this.offeredIn(dirname(path)).then(() => this.detect(path));
  }

  /** The names of those files of a folder that a sign names. They are dotenv files, whatever they are called. */
  async namedIn(folder: string): Promise<ReadonlySet<string>> {
    const named = (await this.offeredIn(folder)).flatMap(({ by, reads }) =>
      by === "named" && typeof reads === "string" && dirname(reads) === folder ? [basename(reads)] : [],
    );
    return new Set(named.filter((name) => this.disk.list(folder).has(name)));
  }

  /** The Compose files whose findings can change with a dotenv file, or with the file that a template is copied to. */
  async composeFilesFor(path: string): Promise<string[]> {
    const claims = claimsOn(path, await this.offeredIn(dirname(path)));
    return [...new Set(claims.flatMap(({ composeFiles }) => composeFiles ?? []))];
  }

  private async offeredIn(path: string): Promise<Claim[]> {
    const known = this.offered.get(path);
    if (known) return known;
    const { chain } = this.disk.list(path);
    const project = chain.find(({ files }) => files.some((name) => MANIFEST.test(name)));
    const claims = (await Promise.all(chain.map(claimsOf))).flatMap((own, index) =>
      own.filter(({ by }) => by !== "library" || chain[index] === project),
    );
    this.offered.set(path, claims);
    return claims;
  }
}

function claimsOn(path: string, offered: readonly Claim[]): Claim[] {
  const copy = basename(path)
    .replace(TEMPLATE, "")
    .replace(/^env(?=\.|$)/, ".env");
  const paths = [path, join(dirname(path), copy)];
  const claims = offered.filter(({ reads }) => (typeof reads === "string" ? paths.includes(reads) : paths.some(reads)));
  const isTaken = !copy.startsWith(".env") && claims.some(({ by }) => by === "named");
  return claims.filter(({ by }) => !isTaken || by !== "library");
}

function readersOf(claims: readonly Claim[]): Reader[] {
  const names = new Set(claims.flatMap(({ loader }) => loader ?? []));
  return [...names].map((name) => {
    const own = claims.filter(({ loader }) => loader === name);
    const { title, version, place, keys, by } = own.find((claim) => !claim.keys) ?? own[0]!;
    const loader = loaderAt(name, version);
    return {
      loader,
      title: title ?? loader.title,
      sign: place.at === undefined ? { source: place.file.source } : place.file.signAt(place.at),
      isNamed: false,
      keys: keys && { has: (key) => own.some((claim) => claim.keys!.has(key)), description: keys.description },
      order: by === "framework" ? loader.order : undefined,
    };
  });
}
