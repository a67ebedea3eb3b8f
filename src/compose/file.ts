import type { Source } from "../source/source.js";
import { decode, findInvalid } from "../source/utf8.js";
import { assignmentsIn } from "./assignments.js";
import { YamlError } from "./events.js";
import { entriesOf, fieldOf, type Node, type Scalar, scalarOf } from "./nodes.js";
import { referencesIn } from "./references.js";
import type { Assignment, ComposeFile, Use } from "./types.js";
import { offsetsIn, readYaml } from "./yaml.js";

/** The values with a `$`, each with the keys above it. Compose fills in every value, also under `x-` keys, and no key of a mapping. */
function interpolatedIn(file: ComposeFile): Map<Scalar, readonly string[]> {
  const fields = new Map<Scalar, readonly string[]>();
  const seen = new Set<Node>();
  function visit(node: Node, field: readonly string[]): void {
    if (seen.has(node) || node.tag === "!reset") return;
    seen.add(node);
    if (node.kind === "list") for (const item of node.items) visit(item, field);
    else if (node.kind === "mapping") for (const [key, { value }] of node.entries) visit(value, [...field, key]);
    else if (node.text.includes("$")) fields.set(node, field);
  }
  for (const document of file.documents) visit(document, []);
  return fields;
}

const sectionOf = ({ documents }: ComposeFile, name: string) =>
  documents.flatMap((document) => entriesOf(fieldOf(document, name)));

/** Fills in `interpolated`, `uses` and `assignments`. */
function addVariables(file: ComposeFile): ComposeFile {
  const fields = interpolatedIn(file);
  const uses: Use[] = [...fields].flatMap(([scalar, field]) => referencesIn(file, scalar, field));
  const assignments = new Map<Node, Assignment>();
  for (const { key, value: service } of sectionOf(file, "services"))
    for (const field of [["environment"], ["build", "args"]])
      for (const each of assignmentsIn(field.reduce<Node | undefined>(fieldOf, service), file.source.bytes)) {
        if (assignments.has(each.scalar) || each.scalar.tag === "!reset") continue;
        assignments.set(each.scalar, each);
        if (each.value || each.name.includes("$")) continue;
        const { name, nameSpan: span } = each;
        uses.push({ name, form: "passed", file, span, field: ["services", key.text, ...field] });
      }
  for (const section of ["secrets", "configs"])
    for (const { key, value } of sectionOf(file, section)) {
      const name = scalarOf(fieldOf(value, "environment"));
      if (name && !name.text.includes("$"))
        uses.push({ name: name.text, form: "required", file, span: name, field: [section, key.text, "environment"] });
    }
  file.interpolated = [...fields.keys()];
  file.uses = uses.sort((a, b) => a.span.start - b.span.start);
  file.assignments = [...assignments.values()].sort((a, b) => a.start - b.start);
  return file;
}

export function readComposeFile(path: string, source: Source): ComposeFile {
  const { bytes } = source;
  const empty = {
    path,
    source,
    problem: undefined,
    documents: [],
    scalars: [],
    interpolated: [],
    uses: [],
    assignments: [],
  };
  const invalid = findInvalid(bytes, 0, bytes.length);
  if (invalid) return { ...empty, problem: { reason: "it is not UTF-8", offset: invalid.start } };
  const text = decode(bytes);
  try {
    return addVariables({ ...empty, ...readYaml(text) });
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    return { ...empty, problem: { reason: error.reason, offset: offsetsIn(text)(error.at) } };
  }
}
