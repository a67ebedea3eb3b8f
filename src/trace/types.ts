import type { ComposeProject, EnvEntry, EnvFile, TextFile } from "../compose/types.js";
import type { Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import type { Reader } from "../syntax/reader.js";

/** A file of entries. Its entries include the lines that only look like one. */
export interface TracedFile extends EnvFile {
  /** Absent for a format that has no loaders. */
  readers: readonly Reader[] | undefined;
  /** The entries that are commented out. */
  comments: readonly EnvEntry[];
}

/** What a trace may look at. */
export interface Ground {
  files: readonly TracedFile[];
  projects: readonly ComposeProject[];
  /** A file with all its masks. */
  shown(file: TextFile): Source;
  showSecrets: boolean;
}

/** A place on a key's way. */
export interface Step extends Span {
  path: string;
  source: Source;
  note: string;
  /** It is an entry of an env file that sets the key, and is not always overridden. */
  isSetter: boolean;
}

/** One sentence on what arrives. A value follows its lead, and is in backticks if it is shown. */
export interface Result {
  lead: string;
  value?: string | undefined;
}

/** How a key gets to one reader, or fails to. */
export interface Route {
  title: string;
  /** The line that shows the reader, as in "package.json:12". */
  sign?: string | undefined;
  /** The full paths of the files that the reader takes. */
  paths: readonly string[];
  steps: Step[];
  results: Result[];
}
