import type { LoaderName } from "./loader-names.js";

export type Environment = ReadonlyMap<string, string>;

/** Something that a loader does at a place in the text. `at` is an index into the text, within the line concerned. */
export interface Incident {
  at: number;
  /** A short phrase in lower case that holds no text of the file. */
  reason: string;
}

export interface Reading {
  /**
   * What the program gets from the file. `null` is a key with no value. After a refusal, empty, except for a shell,
   * which keeps what it has set.
   */
  values: Map<string, string | null>;
  /** The loader refuses the file (throws, exits, syntax error). */
  refusal?: Incident;
  /** Each place where the loader would run something: a command substitution, or in a shell any command word or redirection. */
  commands: Incident[];
  /**
   * Set where the values cannot be known without running something (`$(...)` output, `$$`, `~user`, a builtin that
   * changes variables, shell syntax that the model does not follow), or where a cycle or an expansion explodes. The
   * model still reads on as well as it can, and puts a fixed stand-in (U+FFFC) where unknown text would go.
   */
  unknown?: Incident;
}

export interface Loader {
  name: LoaderName;
  /** The name in messages. */
  title: string;
  /** The release that the model follows. */
  version: string;
  /** `text` is the decoded file, with its byte order mark and carriage returns. */
  read(text: string, env: Environment): Reading;
}

/** Stands where text would go that only running can tell. */
export const STAND_IN = "\uFFFC";
