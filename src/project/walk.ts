import { type Dirent, readdirSync, statSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { type DialectName, dialectOfPath, isLookAlike } from "../dialects/names.js";
import type { Config } from "./config-file.js";
import { failure, fileFailure } from "./failure.js";
import { type Ignores, ignoresAbove, isIgnoredFolder, withGitignore } from "./gitignore.js";
import { CONFIG_NAME, type Project } from "./project.js";

export interface Target {
  /** The path as the user would write it. */
  name: string;
  path: string;
  /** What to open: `path`, or its true bytes if the name is not UTF-8. */
  location: string | Buffer;
  config: Config | undefined;
  /** The dialect that the name suggests. */
  dialect: DialectName | undefined;
  /** It was found, or passed by a hook, so it is left alone if it turns out to be something else. */
  isFound: boolean;
}

export const SKIPPED_FOLDERS = [".git", "node_modules"];

const inside = (folder: string, name: string): string =>
  folder === "" || folder.endsWith(sep) ? folder + name : folder + sep + name;

const isVirtualEnvironment = (entries: readonly Dirent[]): boolean =>
  entries.some((entry) => entry.name === "pyvenv.cfg");

/** Node decodes names as UTF-8, and a name that is not can only be opened by its bytes. */
function locate(folder: string | Buffer, name: string, taken: Set<string>): string | Buffer {
  if (typeof folder === "string" && !name.includes("\ufffd")) return inside(folder, name);
  const raw =
    readdirSync(folder, "buffer").find((each) => each.toString() === name && !taken.has(each.toString("hex"))) ??
    Buffer.from(name);
  taken.add(raw.toString("hex"));
  return Buffer.concat([Buffer.from(folder), Buffer.from(sep), raw]);
}

function isLinkToFile(location: string | Buffer): boolean {
  try {
    return statSync(location).isFile();
  } catch {
    // A link that leads nowhere, or in a circle, is not a file.
    return false;
  }
}

/** Turns the paths of a command line into files. Links to folders are not followed, so a walk cannot loop. */
export class Walker {
  readonly targets: Target[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly onTrouble: (error: unknown) => void,
  ) {}

  async add(name: string, isFromHook: boolean): Promise<void> {
    const path = resolve(name);
    try {
      const stats = statSync(name);
      if (stats.isDirectory()) return await this.walk(name === "." ? "" : name, path, path, undefined);
      const config = await this.project.configFor(dirname(path));
      if (this.project.isExcluded(path, config)) return;
      const isUnwanted = isLookAlike(path) || name.split(/[\\/]/).some((part) => SKIPPED_FOLDERS.includes(part));
      if (isFromHook && isUnwanted && !this.project.configuredDialect(path, config)) return;
      // A shell's `<(command)` has a writer waiting. Any other pipe or device could block for ever.
      if (!stats.isFile() && !/^\/(?:dev\/stdin$|dev\/null$|dev\/fd\/|proc\/self\/fd\/)/.test(path)) {
        throw failure(
          `cannot read \`${name}\`: it is a pipe or a device`,
          "to check what it gives, redirect it to `voll-lint -`",
        );
      }
      this.push({ name, path, location: path, config, dialect: dialectOfPath(path), isFound: isFromHook });
    } catch (error) {
      this.onTrouble(fileFailure("read", name, error));
    }
  }

  private push(target: Target): void {
    const key = typeof target.location === "string" ? target.path : target.location.toString("hex");
    if (this.seen.size < this.seen.add(key).size) this.targets.push(target);
  }

  /** `outer` is absent for the folder that was named. */
  private async walk(name: string, path: string, location: string | Buffer, outer: Ignores | undefined): Promise<void> {
    const { project } = this;
    const entries = readdirSync(location, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    if (isVirtualEnvironment(entries) && (outer || path.endsWith(`${sep}.env`))) return;
    const config = await project.configFor(
      path,
      entries.some((entry) => entry.name === CONFIG_NAME),
    );
    const taken = new Set<string>();
    let ignores: Ignores | undefined;
    for (const entry of entries) {
      const inner = inside(path, entry.name);
      if (entry.isDirectory()) {
        if (SKIPPED_FOLDERS.includes(entry.name) || project.isExcluded(inner, config)) continue;
        ignores ??= await withGitignore(outer ?? (await ignoresAbove(path)), path);
        if (isIgnoredFolder(ignores, inner)) continue;
        const innerName = inside(name, entry.name);
        await this.walk(innerName, inner, locate(location, entry.name, taken), ignores).catch((error: unknown) =>
          this.onTrouble(fileFailure("read", innerName, error)),
        );
        continue;
      }
      const dialect = isLookAlike(entry.name) ? undefined : dialectOfPath(entry.name);
      if ((!dialect && !project.configuredDialect(inner, config)) || project.isExcluded(inner, config)) continue;
      const file = locate(location, entry.name, taken);
      if (!entry.isFile() && !(entry.isSymbolicLink() && isLinkToFile(file))) continue;
      this.push({ name: inside(name, entry.name), path: inner, location: file, config, dialect, isFound: true });
    }
  }
}
