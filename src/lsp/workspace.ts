import { unwatchFile, watchFile } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Rule } from "../lint/rule.js";
import { isKivyLayout } from "../project/kivy.js";
import { upFrom } from "../project/paths.js";
import { CONFIG_NAME, Project } from "../project/project.js";
import { toBytes } from "../source/utf8.js";
import { dialectOfPath, isDialectName, isLookAlike } from "../syntax/names.js";
import { analyse, type Analysis } from "./analysis.js";

const POLL_MS = 1000;

export function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    // An unsaved or remote document has no path, only a name.
    return resolve(uri.slice(uri.lastIndexOf("/") + 1).replaceAll("\0", ""));
  }
}

/** Checks open documents by the configuration on disk, and says when that may have changed. */
export class Workspace {
  private readonly watched = new Set<string>();

  constructor(
    private readonly rules: readonly Rule[],
    private readonly onChange: () => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Polling works in every client, also in those that cannot watch files for a server. */
  private watch(path: string): void {
    if (this.watched.has(path)) return;
    this.watched.add(path);
    // Node also calls once for a file that does not exist, with nothing changed.
    watchFile(
      path,
      { interval: POLL_MS, persistent: false },
      (now, before) => now.ctimeMs !== before.ctimeMs && this.onChange(),
    );
  }

  forget(): void {
    for (const path of this.watched) unwatchFile(path);
    this.watched.clear();
  }

  /** The configuration is read afresh for each check, so it is never stale. If it is broken, the defaults serve. */
  async analyse(document: TextDocument): Promise<Analysis | undefined> {
    const bytes = toBytes(document.getText());
    try {
      return await this.analyseWith(document, bytes, undefined);
    } catch (error) {
      this.onFailure(error);
      return this.analyseWith(document, bytes, false);
    }
  }

  private async analyseWith(
    { uri, languageId }: TextDocument,
    bytes: Uint8Array,
    useConfig: false | undefined,
  ): Promise<Analysis | undefined> {
    const path = pathOf(uri);
    for (const folder of upFrom(dirname(path))) this.watch(join(folder, CONFIG_NAME));
    const project = await Project.open(this.rules, { config: useConfig });
    const config = await project.configFor(dirname(path));
    const named = dialectOfPath(path) ?? (isDialectName(languageId) ? languageId : undefined);
    const setup = await project.setupFor(path, config, named);
    const isForeign =
      !setup.isChosen &&
      ((isLookAlike(path) && (basename(path).startsWith(".") || named === undefined)) ||
        (named === "kv" && isKivyLayout(bytes)));
    if (isForeign || project.isExcluded(path, config)) return undefined;
    if (setup.example) this.watch(resolve(setup.example.source.name));
    return analyse(uri, path, bytes, setup);
  }
}
