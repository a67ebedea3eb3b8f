import type { Source } from "../source/source.js";
import type { Dialect } from "../syntax/dialect.js";
import type { ComposeFile, ComposeProject, EnvFile, Service, Setting, TextFile } from "./types.js";

/** A Compose file that is being checked, with what its rules need to know of the project. Paths are full. */
export interface ComposeView {
  /** As it reads now, which in an editor or after a fix is not as on disk. */
  file: ComposeFile;
  /** Each way in which the file is run. */
  projects: readonly ComposeProject[];
  /** The env files and templates beside the file and in the folders above it, whoever reads them. */
  readonly neighbours: readonly EnvFile[];
  environmentOf(service: Service): ReadonlyMap<string, Setting>;
  /** The templates that are copied to an env file. */
  templatesOf(path: string): EnvFile[];
  /** Whether a script, a CI file or a README sets a variable. */
  isSetOutside(name: string): boolean;
  /** Whether a README or a set-up script has this word. */
  isDocumented(word: string): boolean;
  /** Whether a README or a script passes an env file with `--env-file`. */
  isPassedByHand(path: string): boolean;
  exists(path: string): boolean;
  /** Whether a path as written leads to a file from a folder above, where a `-f` before this file may start it. */
  existsFromAbove(written: string): boolean;
  /** Whether an env file is not there, and nothing shows that the user or a script is to make it. */
  isLost(path: string): boolean;
  /** The text of a scalar that is written so, with its quotes, as an item of a list. */
  readItem(written: string): string | undefined;
  /** Another file with the masks that a label needs. */
  shown(file: TextFile): Source;
}

export interface ComposeDialect extends Dialect {
  viewOf(bytes: Uint8Array): ComposeView;
}
