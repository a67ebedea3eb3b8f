import { type Dirent, statSync } from "node:fs";
import { isAbsolute, basename, dirname, join, resolve } from "node:path";
import type { ComposeProject, TextFile } from "../compose/types.js";
import { loadDialect } from "../dialects/load.js";
import { type Example, readKeys } from "../lint/example.js";
import type { Rule } from "../lint/rule.js";
import { createPlan, DEFAULTS, mergeSettings, type Plan, type Settings, withoutErrors } from "../lint/settings.js";
import type { Schema } from "../schema/schema.js";
import { type DialectPicker, isFlat } from "../syntax/dialect.js";
import type { LoaderName } from "../syntax/loader-names.js";
import {
  type DialectName,
  dialectOfPath,
  familyOf,
  isComposeName,
  isSchemaName,
  mayHaveRole,
  type Role,
} from "../syntax/names.js";
import { readTree } from "../syntax/tree.js";
import { Surroundings } from "./around.js";
import type { Config, Layer } from "./config-file.js";
import { failure } from "./failure.js";
import type { Matcher } from "./globs.js";
import type { ProjectLoaders } from "./loaders.js";
import { displayPath, pathWithin, withSlashes } from "./paths.js";
import { readFile } from "./read.js";
import type { ProjectSchemas } from "./schemas.js";

export const CONFIG_NAME = "voll-lint.voll";
const SCHEMA_NAME = ".env.schema";

/** What the command line says. It beats any configuration. */
export interface ProjectOptions {
  /** A file to use for everything, or false for none. */
  config?: string | false | undefined;
  dialect?: DialectName | undefined;
  settings?: Settings;
  loaders?: readonly LoaderName[] | undefined;
  excludes?: readonly string[];
  example?: string | undefined;
  schema?: string | undefined;
  /** Each file was named, so `example` and `schema` are meant for it whatever its dialect or name. */
  isEachNamed?: boolean;
  strict?: boolean | undefined;
  /** Present where files are checked. Only then are Compose files taken, and the env files that a sign names sought. */
  checking?: {
    /** The full paths that the user gave. Any other file was found by a walk, or passed by a hook or an editor. */
    given: ReadonlySet<string>;
    /** Takes a sentence on a Compose file that could not be checked. */
    note(text: string): void;
  };
}

/** How one file is to be checked. Files that are checked alike share one. */
export interface Setup {
  pickDialect: DialectPicker;
  plan: Plan;
  example: Example | undefined;
  /** `pickDialect` has its masks. */
  schema: Schema | undefined;
  /** A `.env.schema` beside the file concerns this dialect. */
  seeksSchema: boolean;
  /** A flag or a setting has chosen a schema, or none. */
  hasSchemaSetting: boolean;
  /** What a report should say of the schema. */
  schemaNote?: string;
  /** The dialect was chosen, and not guessed from the file's name. */
  isChosen: boolean;
  /** The dialect has loaders, and they were not turned off. */
  wantsLoaders: boolean;
  /** The loaders that the user has named, if any. */
  loaders: readonly LoaderName[] | undefined;
  /** What was detected counts as if it had been named. */
  isStrict: boolean;
  /** One level of indentation, where the configuration gives it. */
  indent: string | undefined;
}

/** Everything that follows from a file's place: its configuration, whether it is excluded, and how to check it. */
export class Project {
  /** The folder that a walk has listed last, which detection then need not list again. */
  listed: { folder: string; entries: readonly Dirent[] } | undefined;
  private readonly configs = new Map<string, Promise<Config | undefined>>();
  private readonly setups = new Map<Config | undefined, Map<string, Setup | Promise<Setup>>>();
  /** Whether a folder has a `.env.schema`. */
  private readonly hasSchema = new Map<string, boolean>();
  private readonly surroundings = new Surroundings();
  private excluded: Matcher | undefined;
  private loaders: ProjectLoaders<Setup> | undefined;
  private schemas: ProjectSchemas | undefined;

  private constructor(
    private readonly rules: readonly Rule[],
    private readonly options: ProjectOptions,
  ) {}

  static async open(rules: readonly Rule[], options: ProjectOptions): Promise<Project> {
    const project = new Project(rules, options);
    if (options.excludes?.length)
      project.excluded = (await import("./globs.js")).compileGlobs(options.excludes.map(fromHere));
    return project;
  }

  /** The nearest configuration at or above a folder. `hasOwn` spares a look where the caller has listed the folder. */
  configFor(folder: string, hasOwn?: boolean): Promise<Config | undefined> {
    const { config: chosen } = this.options;
    const key = chosen === undefined ? folder : "";
    let config = this.configs.get(key);
    if (!config) {
      const path = join(folder, CONFIG_NAME);
      if (chosen !== undefined) config = chosen === false ? Promise.resolve(undefined) : this.load(resolve(chosen));
      else if (hasOwn !== false && isFile(path)) config = this.load(path);
      else config = dirname(folder) === folder ? Promise.resolve(undefined) : this.configFor(dirname(folder));
      this.configs.set(key, config);
    }
    return config;
  }

  private async load(path: string): Promise<Config> {
    const name = displayPath(path);
    const bytes = readFile(path, name);
    return (await import("./config-file.js")).parseConfig(path, name, bytes, this.rules);
  }

  isExcluded(path: string, config: Config | undefined): boolean {
    if (this.excluded) {
      const inner = pathWithin(process.cwd(), path);
      if (
        (inner && this.excluded(inner)) ||
        (inner === undefined && this.excluded(withSlashes(path).replace(/^\/+/, "")))
      )
        return true;
    }
    const inner = config?.excludes && pathWithin(config.folder, path);
    return !!inner && config.excludes!(inner);
  }

  private layersFor(path: string, config: Config | undefined): Layer[] {
    if (!config) return [];
    const inner = config.layers.length > 1 ? pathWithin(config.folder, path) : undefined;
    return config.layers.filter(({ matches }) => !matches || (inner !== undefined && matches(inner)));
  }

  /** The dialect that the configuration gives a file. The configuration itself is VOLL, whatever its globs say. */
  configuredDialect(path: string, config: Config | undefined): DialectName | undefined {
    return path === config?.path ? "voll" : this.layersFor(path, config).findLast((layer) => layer.dialect)?.dialect;
  }

  /**
   * `named` is the dialect that the file's name suggests. A file that is not `isOnDisk` has no neighbours to tell its
   * loaders. The answer needs no waiting once it has been given.
   */
  setupFor(
    path: string,
    config: Config | undefined,
    named: DialectName | undefined,
    isOnDisk = true,
  ): Setup | Promise<Setup> {
    if (!isOnDisk || !mayHaveRole(basename(path)) || this.configuredDialect(path, config))
      return this.setupByName(path, config, named, isOnDisk);
    return this.roleOf(path, config).then(async (role) => {
      if (role === "compose") return this.composeSetup(path, config);
      if (!role) return this.setupByName(path, config, named, isOnDisk);
      const setup = await this.fit(path, await this.findSetup(path, config, "dotenv", true), true);
      if (setup.isStrict || this.isGiven(path)) return setup;
      return { ...setup, plan: withoutErrors(this.planFor("dotenv", this.layersFor(path, config))) };
    });
  }

  get isChecking(): boolean {
    return this.options.checking !== undefined;
  }

  private isGiven(path: string): boolean {
    return this.options.checking?.given.has(path) ?? true;
  }

  private loadersFor(layers: readonly Layer[]): readonly LoaderName[] | undefined {
    return this.options.loaders ?? layers.findLast((layer) => layer.loaders)?.loaders;
  }

  private isStrictFor(layers: readonly Layer[]): boolean {
    return this.options.strict ?? layers.findLast((layer) => layer.strict !== undefined)?.strict ?? false;
  }

  /** `--dialect` holds for a file that was given, and `--loader none` ends the search for others. */
  private takesRole(path: string, config: Config | undefined): boolean {
    if (this.configuredDialect(path, config)) return false;
    return this.isGiven(path) ? !this.options.dialect : this.loadersFor(this.layersFor(path, config))?.length !== 0;
  }

  async roleOf(path: string, config: Config | undefined): Promise<Role | undefined> {
    if (!this.takesRole(path, config)) return undefined;
    if (isComposeName(path)) return this.isChecking ? "compose" : undefined;
    return (await this.rolesIn(dirname(path), config)).get(basename(path));
  }

  /** The files of a folder that have a role, by name. */
  async rolesIn(folder: string, config: Config | undefined): Promise<ReadonlyMap<string, Role>> {
    const { detector } = await this.openLoaders();
    const roles = await (await import("./roles.js")).rolesIn(detector.disk.list(folder), detector);
    const isTaken = ([name, role]: [string, Role]): boolean =>
      (role === "env" || this.isChecking) && this.takesRole(join(folder, name), config);
    return new Map([...roles].filter(isTaken));
  }

  /** The Compose files whose findings can change with a dotenv file. */
  async composeFilesFor(path: string): Promise<string[]> {
    return (await this.openLoaders()).detector.composeFilesFor(path);
  }

  /** Whether a schema may call any value in a folder's files sensitive. */
  private async mayHaveSchema(folder: string): Promise<boolean> {
    if (this.options.schema !== undefined || this.schemaIn(folder)) return true;
    const isNamedIn = (config: Config | undefined): boolean => config?.layers.some(({ schema }) => schema) === true;
    return this.configFor(folder).then(isNamedIn, () => true);
  }

  async composeSetup(path: string, config: Config | undefined): Promise<Setup> {
    const layers = this.layersFor(path, config);
    const isStrict = this.isStrictFor(layers);
    const { composeCheck } = await import("./compose-check.js");
    const { pickDialect, plan } = await composeCheck(path, {
      disk: (await this.openLoaders()).detector.disk,
      rules: this.rules,
      settings: this.settingsFor(layers),
      isStrict,
      mayHaveSchema: (folder) => this.mayHaveSchema(folder),
      note: this.options.checking!.note,
    });
    return {
      pickDialect,
      plan: { ...plan, aroundOf: this.surroundings.of },
      isChosen: true,
      isStrict,
      example: undefined,
      schema: undefined,
      seeksSchema: false,
      hasSchemaSetting: false,
      wantsLoaders: false,
      loaders: undefined,
      indent: undefined,
    };
  }

  private settingsFor(layers: readonly Layer[]): Settings {
    return mergeSettings([...layers, this.options.settings ?? DEFAULTS]);
  }

  private planFor(dialect: DialectName, layers: readonly Layer[]): Plan {
    const plan = createPlan(this.rules, familyOf(dialect), this.settingsFor(layers));
    return { ...plan, isStrict: this.isStrictFor(layers), aroundOf: this.surroundings.of };
  }

  private setupByName(
    path: string,
    config: Config | undefined,
    named: DialectName | undefined,
    isOnDisk: boolean,
  ): Setup | Promise<Setup> {
    const isPlain = !config && this.options.example === undefined && this.options.schema === undefined;
    const known = isPlain ? this.setups.get(config)?.get(this.options.dialect ?? named ?? "kv") : undefined;
    const setup = known ?? this.findSetup(path, config, named);
    return setup instanceof Promise
      ? setup.then((ready) => this.fit(path, ready, isOnDisk))
      : this.fit(path, setup, isOnDisk);
  }

  /** The folders and files from which loaders were detected, the schemas, and the files that may set their keys. */
  get consulted(): readonly string[] {
    const sought = Array.from(this.hasSchema.keys(), (folder) => join(folder, SCHEMA_NAME));
    return [
      ...sought,
      ...this.surroundings.consulted,
      ...(this.loaders?.detector.consulted ?? []),
      ...(this.schemas?.consulted ?? []),
    ];
  }

  /** The Compose projects whose files lie in a folder, in its side folders such as `docker`, or in a folder above it. */
  async composeProjectsFor(folder: string, edited?: TextFile): Promise<ComposeProject[]> {
    const { disk } = (await this.openLoaders()).detector;
    const projects = await (await import("./readers/compose.js")).composeProjectsFor(disk.list(folder));
    if (!edited || projects.length === 0) return projects;
    const { withEdited } = await import("./readers/compose-projects.js");
    return projects.map((project) => withEdited(project, edited, disk));
  }

  async schemaAt(path: string): Promise<Schema> {
    return (await this.openSchemas()).load(path);
  }

  private async openSchemas(): Promise<ProjectSchemas> {
    const module = await import("./schemas.js");
    return (this.schemas ??= new module.ProjectSchemas(this.rules));
  }

  /** Adds what follows from the file's name and its neighbours. */
  private fit(path: string, usual: Setup, isOnDisk: boolean): Setup | Promise<Setup> {
    const setup = isOnDisk ? usual : { ...usual, plan: { ...usual.plan, aroundOf: undefined } };
    const place = isOnDisk ? path : undefined;
    const beside = isOnDisk && setup.seeksSchema ? this.schemaIn(dirname(path)) : undefined;
    if (!setup.schema && !beside && !isSchemaName(path)) return this.withLoaders(place, setup);
    const isNamed = this.options.schema !== undefined && this.options.isEachNamed === true;
    return this.openSchemas().then(
      async (schemas) =>
        schemas.setupOfSchema(path, setup) ??
        schemas.setupFor(
          path,
          await schemas.withFound(beside, await this.withLoaders(place, setup)),
          isOnDisk,
          isNamed,
        ),
    );
  }

  private schemaIn(folder: string): string | undefined {
    if (!this.hasSchema.has(folder)) {
      const mayHave = this.listed?.folder !== folder || this.listed.entries.some(({ name }) => name === SCHEMA_NAME);
      this.hasSchema.set(folder, mayHave && isFile(join(folder, SCHEMA_NAME)));
    }
    return this.hasSchema.get(folder) ? join(folder, SCHEMA_NAME) : undefined;
  }

  private withLoaders(path: string | undefined, setup: Setup): Setup | Promise<Setup> {
    if (!setup.wantsLoaders) return setup;
    return this.loaders?.setupFor(path, setup) ?? this.openLoaders().then((loaders) => loaders.setupFor(path, setup));
  }

  private async openLoaders(): Promise<ProjectLoaders<Setup>> {
    const module = await import("./loaders.js");
    const listingOf = (folder: string): readonly Dirent[] | undefined =>
      this.listed?.folder === folder ? this.listed.entries : undefined;
    return (this.loaders ??= new module.ProjectLoaders<Setup>(new module.Detector(listingOf)));
  }

  /** `isKnown`: the file is in the dialect `named`, whatever was chosen for the files of known names. */
  private findSetup(
    path: string,
    config: Config | undefined,
    named: DialectName | undefined,
    isKnown = false,
  ): Setup | Promise<Setup> {
    const layers = this.layersFor(path, config);
    const chosen = isKnown ? named : (this.options.dialect ?? (config && this.configuredDialect(path, config)));
    const dialect = chosen ?? named ?? "kv";
    const example = this.exampleFor(path, dialect, layers);
    const schema = this.schemaFor(path, layers);
    const key =
      config || example || schema || isKnown
        ? [dialect, !!chosen, example, schema, ...layers.map((layer) => config!.layers.indexOf(layer))].join()
        : dialect;
    if (!this.setups.has(config)) this.setups.set(config, new Map());
    const setups = this.setups.get(config)!;
    if (!setups.has(key)) {
      const setup = this.createSetup(dialect, chosen !== undefined, layers, example, schema);
      setups.set(
        key,
        setup.then((ready) => (setups.set(key, ready), ready)),
      );
    }
    return setups.get(key)!;
  }

  /** An example is for the flat files of its own dialect. */
  private exampleFor(path: string, dialect: DialectName, layers: Layer[]): string | undefined {
    const { example: flag } = this.options;
    const example =
      flag === undefined ? layers.findLast((layer) => layer.example !== undefined)?.example : resolve(flag);
    if (!example || example === path || basename(path) === CONFIG_NAME) return undefined;
    const own = dialectOfPath(example) ?? dialectOfPath(example.replace(/\.\w+$/, ""));
    return own === undefined || own === dialect || (flag !== undefined && this.options.isEachNamed)
      ? example
      : undefined;
  }

  private schemaFor(path: string, layers: Layer[]): string | undefined {
    const { schema: flag } = this.options;
    const schema = flag === undefined ? layers.findLast((layer) => layer.schema !== undefined)?.schema : resolve(flag);
    return schema && basename(path) !== CONFIG_NAME ? schema : undefined;
  }

  private async createSetup(
    dialect: DialectName,
    isChosen: boolean,
    layers: Layer[],
    examplePath: string | undefined,
    schemaPath: string | undefined,
  ): Promise<Setup> {
    const pickDialect = await loadDialect(dialect);
    const dialectAlone = pickDialect(new Uint8Array());
    const loaders = this.loadersFor(layers);
    const schema = schemaPath !== undefined && isFlat(dialectAlone) ? await this.schemaAt(schemaPath) : undefined;
    const masked = schema && ((usual: DialectPicker): DialectPicker => this.schemas!.masked(usual, schema));
    return {
      pickDialect,
      plan: this.planFor(dialect, layers),
      schema,
      seeksSchema: dialectAlone.loaders !== undefined,
      hasSchemaSetting: [this.options, ...layers].some((each) => each.schema !== undefined),
      isChosen,
      wantsLoaders: dialectAlone.loaders !== undefined && loaders?.length !== 0,
      loaders,
      isStrict: this.isStrictFor(layers),
      indent: layers.findLast((layer) => layer.indent)?.indent,
      example:
        examplePath === undefined || !isFlat(dialectAlone)
          ? undefined
          : await readExample(examplePath, isChosen ? dialect : (dialectOfPath(examplePath) ?? dialect), masked),
    };
  }
}

export async function readExample(
  path: string,
  name: DialectName,
  masked = (usual: DialectPicker): DialectPicker => usual,
): Promise<Example> {
  const shown = displayPath(path);
  const pickDialect = await loadDialect(name);
  if (!isFlat(pickDialect(new Uint8Array())))
    throw failure(`\`${shown}\` cannot be an example: its keys are nested`, "use a Kv, VOLL, dotenv or ECF file");
  const bytes = readFile(path, shown);
  const dialect = masked(pickDialect)(bytes);
  const example = readKeys(readTree(shown, bytes, dialect));
  if (!example.source.isText)
    throw failure(`the example \`${shown}\` is not UTF-8 text`, "check that file by itself to see what it is");
  return example;
}

/** A shell completes a path in full, and a glob starts at the current folder. */
function fromHere(glob: string): string {
  const inner = isAbsolute(glob) ? pathWithin(process.cwd(), glob) : undefined;
  return inner ? `/${inner}` : glob;
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    // A folder above the project that cannot be read holds no configuration for it.
    return false;
  }
}
