import type { Source } from "../source/source.js";
import type { Span } from "../source/span.js";
import type { Node, Scalar } from "./nodes.js";

/** A Compose file or an env file. */
export interface TextFile {
  /** The full path. */
  path: string;
  source: Source;
}

export interface Place {
  file: TextFile;
  span: Span;
}

/** A place that asks Compose for a variable, which comes from the shell or else from the project's `.env`. */
export interface Use extends Place {
  name: string;
  /**
   * - `plain`: `$A` or `${A}`, which is empty if nothing sets it.
   * - `optional`: `${A:-x}` or `${A:+x}`, or any reference inside their `x`.
   * - `required`: `${A:?}`, or the `environment` of a secret or a config. Compose stops if nothing sets it.
   * - `passed`: a name with no value, as in `environment: [A]`. If nothing sets it, it is left out.
   */
  form: "plain" | "optional" | "required" | "passed";
  /** In a Compose file, the keys above the value where it is written: `["services", "web", "ports"]`. */
  field: readonly string[];
}

/** An item of `environment` or of a build's `args`, as written. The span is that of `scalar`. */
export interface Assignment extends Span {
  name: string;
  nameSpan: Span;
  /** Absent for a name alone. */
  value: (Span & { text: string }) | undefined;
  /** The scalar that holds the value: `A=1` in a list, and `1` in a mapping. */
  scalar: Scalar;
  isInList: boolean;
}

/** One Compose file by itself. */
export interface ComposeFile extends TextFile {
  /** Why it cannot be read, in lower case. It then has nothing else. */
  problem: { reason: string; offset: number } | undefined;
  documents: readonly Node[];
  /** The text of every key and value, in file order. */
  scalars: readonly Span[];
  /** The values that hold a `$`. */
  interpolated: readonly Span[];
  /** In file order, and once for each place, however many aliases repeat it. */
  uses: readonly Use[];
  /** What its services' `environment` and build `args` hold, likewise. */
  assignments: readonly Assignment[];
}

/** The span is that of the key. */
export interface EnvEntry extends Place {
  name: string;
  /** As written, with its quotes. */
  value: Span;
  uses: readonly Use[];
}

export interface EnvFile extends TextFile {
  text: string;
  /** In file order. */
  entries: readonly EnvEntry[];
}

/** How Compose is run. All paths are full. */
export interface Invocation {
  /** A later file is merged into the earlier ones. */
  files: readonly string[];
  /** The project directory, from which the paths in those files start. */
  folder: string;
  /** What `--env-file` names. With none, Compose takes the `.env` of `folder`. */
  envFiles: readonly string[];
  /** `docker stack deploy` reads no `.env`, and reads `env_file` as `docker run` does. */
  isStack: boolean;
}

/** The way to the disk. Each function gives the same object for the same path, and nothing for a missing file. */
export interface Files {
  resolve(folder: string, path: string): string;
  composeFile(path: string): ComposeFile | undefined;
  envFile(path: string): EnvFile | undefined;
}

/** A variable with the value that one place gives it. The span is that of the name. */
export interface Setting extends Place {
  name: string;
  /** Where the shell sets nothing. Absent if the variable is then left out, or if Compose stops. */
  value: string | undefined;
  /** The variables that the value is made from. */
  uses: readonly Use[];
  /** The item of `env_file` that brings it to a service. */
  through?: EnvFileItem | undefined;
  /** The setting of the same name that this one beats, which may beat another in turn. */
  overrides?: Setting | undefined;
}

/** What fills in the variables of some Compose files. A file that is included has a scope of its own. */
export interface Scope {
  /** `.env`, or what is named in its place. They need not exist. */
  envFiles: readonly { path: string; file: EnvFile | undefined; isNamed: boolean }[];
  /** What those files set, and those of the scopes around it. */
  variables: ReadonlyMap<string, Setting>;
  /** The same as plain values. */
  values: ReadonlyMap<string, string>;
  files: Set<ComposeFile>;
  /** The scope of the file whose `include` led here. */
  outer: Scope | undefined;
}

/** An item of a service's `env_file`. The span is that of the path. */
export interface EnvFileItem extends Place {
  /** The full path. Absent where it depends on a variable that no file sets. */
  path: string | undefined;
  envFile: EnvFile | undefined;
  isRequired: boolean;
  /** It is read as `docker run --env-file` reads: in a stack, or with `format: raw`. */
  isRaw: boolean;
}

/** A service after `extends`, `include` and all files are merged. The span is that of its name in the first file. */
export interface Service extends Place {
  name: string;
  scope: Scope;
  image: string | undefined;
  networkMode: string | undefined;
  /** It has an `image` or a `build`. A file with a service that has neither only adds to another file. */
  isComplete: boolean;
  /** The names in `depends_on` and `links`. */
  dependencies: readonly string[];
  envFiles: readonly EnvFileItem[];
  /** `environment` alone. `environmentOf` adds the env files. */
  environment: ReadonlyMap<string, Setting>;
  buildArgs: ReadonlyMap<string, Setting>;
}

export interface ComposeProject {
  invocation: Invocation;
  /** The first is that of the invocation's own files. */
  scopes: readonly Scope[];
  /** Every Compose file that is read, the main one first. */
  files: readonly ComposeFile[];
  services: ReadonlyMap<string, Service>;
  /** False if a file is missing, remote, broken or too large to follow, so that services may be missing or in part. */
  isWhole: boolean;
}
