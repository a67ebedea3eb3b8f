import { entriesOf, fieldOf, itemsOf, type Node, scalarOf, scalarsOf } from "./nodes.js";
import { type Context, type Definition, mergeService, pathIn } from "./service.js";
import type { ComposeFile, ComposeProject, Files, Invocation, Scope } from "./types.js";
import { createScope, fillIn } from "./variables.js";

/** `extends` and `include` can multiply a small file as aliases do. This many nodes and characters of env files are followed. */
const BUDGET = 2_000_000;
/** What each document and each item of `include` costs besides, so that there are at most some hundreds. */
const PART = 2000;
/** A longer chain of `extends` or `include` is most likely a circle. */
const DEEPEST = 32;

/** For each service, the definitions that are merged into it. */
type Definitions = Map<string, Definition[]>;

/** Follows `include` and `extends` through the files of one project. */
class Loading {
  readonly scopes: Scope[] = [];
  isWhole = true;
  private budget = BUDGET;

  constructor(private readonly files: Files) {}

  /** `including` has the files whose `include` led here. */
  load(invocation: Invocation, outer?: Scope, including: readonly ComposeFile[] = []): Definitions {
    const { files } = this;
    const { folder, envFiles, isStack } = invocation;
    const services: Definitions = new Map();
    if (!this.affords(PART, including.length)) return services;
    const isNamed = envFiles.length > 0;
    const paths = isStack ? [] : isNamed ? envFiles : [files.resolve(folder, ".env")];
    const scope = createScope(
      paths.map((path) => ({ path, file: files.envFile(path), isNamed })),
      outer,
    );
    this.budget -= scope.envFiles.reduce(
      (sum, { file }) => sum + (file?.text.length ?? 0),
      scope.outer?.variables.size ?? 0,
    );
    this.scopes.push(scope);
    for (const path of invocation.files) {
      const file = this.open(path, scope);
      if (!file) continue;
      for (const document of file.documents) {
        if (including.includes(file) || !this.affords(PART + document.size, including.length)) break;
        const context = { file, folder, scope };
        for (const item of itemsOf(fieldOf(document, "include")))
          for (const [name, definitions] of this.load(this.included(item, context), scope, [...including, file]))
            services.set(name, [...(services.get(name) ?? []), ...definitions]);
        for (const { key, value: node } of entriesOf(fieldOf(document, "services"))) {
          const earlier = node.tag === "!override" ? [] : (services.get(key.text) ?? []);
          if (node.tag === "!reset") services.delete(key.text);
          else services.set(key.text, [...earlier, ...this.withBases({ ...context, key, node })]);
        }
      }
    }
    return services;
  }

  private open(path: string | undefined, scope: Scope): ComposeFile | undefined {
    const file = path === undefined ? undefined : this.files.composeFile(path);
    if (file) scope.files.add(file);
    if (!file || file.problem) this.isWhole = false;
    return file;
  }

  private affords(cost: number, depth: number): boolean {
    const isAffordable = depth < DEEPEST && (this.budget -= cost) >= 0;
    this.isWhole &&= isAffordable;
    return isAffordable;
  }

  /** An item of `include` is a project of its own, in the folder of its first file. */
  private included(item: Node, context: Context): Invocation {
    const pathsOf = (node: Node | undefined): string[] =>
      scalarsOf(node).flatMap((written) => pathIn(written, context, this.files) ?? []);
    const files = pathsOf(fieldOf(item, "path") ?? item);
    this.isWhole &&= files.length > 0;
    const [folder = files[0] ? this.files.resolve(files[0], "..") : context.folder] = pathsOf(
      fieldOf(item, "project_directory"),
    );
    return { files, folder, envFiles: pathsOf(fieldOf(item, "env_file")), isStack: false };
  }

  /** The services that a definition extends, and then itself. */
  private withBases(definition: Definition): Definition[] {
    const chain = [definition];
    for (let extension; (extension = fieldOf(chain[0]!.node, "extends"));) {
      const base = this.baseOf(extension, chain[0]!);
      this.isWhole &&= base !== undefined;
      if (!base || !this.affords(base.node.size, chain.length)) break;
      chain.unshift(base);
    }
    return chain;
  }

  private baseOf(extension: Node, context: Context): Definition | undefined {
    const { scope } = context;
    const name = fillIn(scalarOf(fieldOf(extension, "service") ?? extension)?.text ?? "", scope) ?? "";
    const path = scalarOf(fieldOf(extension, "file"));
    const file = path ? this.open(pathIn(path, context, this.files), scope) : context.file;
    const services = fieldOf(
      file?.documents.slice(0, BUDGET / PART).findLast((document) => fieldOf(fieldOf(document, "services"), name)),
      "services",
    );
    const entry = services?.kind === "mapping" ? services.entries.get(name) : undefined;
    if (!file || !entry) return undefined;
    const folder = path ? this.files.resolve(file.path, "..") : context.folder;
    return { file, folder, scope, key: entry.key, node: entry.value };
  }
}

/** Merges the files of an invocation as Compose does. variables.ts answers questions about the result. */
export function loadProject(invocation: Invocation, files: Files): ComposeProject {
  const loading = new Loading(files);
  const definitions = loading.load(invocation);
  const { scopes, isWhole } = loading;
  return {
    invocation,
    scopes,
    files: [...new Set(scopes.flatMap((scope) => [...scope.files]))],
    services: new Map(
      Array.from(definitions, ([name, each]) => [name, mergeService(name, each, files, invocation.isStack)]),
    ),
    isWhole,
  };
}
