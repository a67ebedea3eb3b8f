import { assignmentsIn } from "./assignments.js";
import { entriesOf, fieldOf, itemsOf, type Node, type Scalar, scalarOf, scalarsOf } from "./nodes.js";
import { referencesIn } from "./references.js";
import type { ComposeFile, EnvFileItem, Files, Scope, Service, Setting, Use } from "./types.js";
import { fillIn, override } from "./variables.js";

/** Where a part of a Compose file stands. Its paths start from `folder`. */
export interface Context {
  file: ComposeFile;
  folder: string;
  scope: Scope;
}

/** What one file says of a service. */
export interface Definition extends Context {
  key: Scalar;
  node: Node;
}

/** The full path that a value names, unless it is remote or depends on a variable that no file sets. */
export function pathIn(written: Scalar, { file, folder, scope }: Context, files: Files): string | undefined {
  const isUnknown = ({ name, form }: Use): boolean => form === "plain" && name !== "PWD" && !scope.values.has(name);
  if (referencesIn(file, written).some(isUnknown)) return undefined;
  const path = fillIn(written.text.replace(/^\$(?:PWD|\{PWD\})(?=\/)/, "."), scope);
  return !path || /^(?:~|git@|[a-z]+:\/\/)/.test(path) ? undefined : files.resolve(folder, path);
}

/** The parts that are merged into a field, in order. `!override` and `!reset` drop all that came before. */
function partsOf(definitions: readonly Definition[], ...field: string[]): Definition[] {
  let parts: Definition[] = [];
  for (const definition of definitions) {
    let node: Node | undefined = definition.node;
    for (const name of field) {
      node = fieldOf(node, name);
      if (node?.tag === "!override" || node?.tag === "!reset") parts = [];
      if (node?.tag === "!reset") node = undefined;
    }
    if (node) parts.push({ ...definition, node });
  }
  return parts;
}

function settingsOf(parts: readonly Definition[]): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  for (const { node, file, scope } of parts)
    for (const { name: written, nameSpan: span, value, scalar, isInList } of assignmentsIn(node, file.source.bytes)) {
      const name = (isInList && fillIn(written, scope)) || written;
      const place = { name, file, span };
      if (scalar.tag === "!reset") settings.delete(name);
      else if (value)
        override(settings, { ...place, value: fillIn(value.text, scope), uses: referencesIn(file, scalar) });
      else
        override(settings, {
          ...place,
          value: scope.values.get(name),
          uses: [{ ...place, form: "passed", field: [] }],
        });
    }
  return settings;
}

function envFilesOf(part: Definition, files: Files, isStack: boolean): EnvFileItem[] {
  return itemsOf(part.node).flatMap((item) => {
    const written = scalarOf(fieldOf(item, "path") ?? item);
    if (!written) return [];
    const path = pathIn(written, part, files);
    const required = scalarOf(fieldOf(item, "required"))?.text ?? "true";
    return {
      file: part.file,
      span: written,
      path,
      envFile: path === undefined ? undefined : files.envFile(path),
      isRequired: /^(?:true|yes|on|y)$/i.test(fillIn(required, part.scope) ?? ""),
      isRaw: isStack || scalarOf(fieldOf(item, "format"))?.text === "raw",
    };
  });
}

/** A file that is named twice is read at its first position, as its last item says. */
const withoutRepeats = (items: EnvFileItem[]): EnvFileItem[] => [
  ...new Map(items.map((item) => [item.path ?? item, item])).values(),
];

/** `definitions` start with the service that is extended, and end with the last file's. */
export function mergeService(name: string, definitions: Definition[], files: Files, isStack: boolean): Service {
  const { file, key, scope } = definitions.find((each) => each.key.text === name)!;
  const textOf = (field: string): string | undefined => {
    const part = partsOf(definitions, field).at(-1);
    const written = scalarOf(part?.node);
    return written && (fillIn(written.text, part!.scope) ?? written.text);
  };
  const dependencies = [...partsOf(definitions, "depends_on"), ...partsOf(definitions, "links")]
    .flatMap(({ node }) => [...scalarsOf(node), ...entriesOf(node).map((entry) => entry.key)])
    .map(({ text }) => text.split(":")[0]!);
  return {
    name,
    file,
    span: key,
    scope,
    image: textOf("image"),
    networkMode: textOf("network_mode"),
    isComplete: ["image", "build", "provider"].some((field) => partsOf(definitions, field).length > 0),
    dependencies: [...new Set(dependencies)],
    envFiles: withoutRepeats(partsOf(definitions, "env_file").flatMap((part) => envFilesOf(part, files, isStack))),
    environment: settingsOf(partsOf(definitions, "environment")),
    buildArgs: settingsOf(partsOf(definitions, "build", "args")),
  };
}
