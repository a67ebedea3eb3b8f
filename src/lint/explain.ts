import { piecesOf } from "../secrets/quote.js";
import { joinPieces } from "../source/printable.js";
import { Source } from "../source/source.js";
import { toBytes } from "../source/utf8.js";
import { FAMILIES, isComposeName } from "../syntax/names.js";
import type { Level, Rule } from "./rule.js";

const LEVEL_NAMES: Record<Level, string> = { error: "error", warn: "warning", off: "off" };
const LONGEST = 60;

/** "error in kv, voll; warning in dotenv" */
function describeLevels({ levels, compose, create, misreadings }: Rule): string {
  if (compose && !create && !misreadings) return "warning in Compose files";
  const inDialects = (["error", "warn", "off"] as const)
    .map((level) => [level, FAMILIES.filter((family) => levels[family] === level)] as const)
    .filter(([, families]) => families.length > 0)
    .map(
      ([level, families]) =>
        `${LEVEL_NAMES[level]} in ${families.length === FAMILIES.length ? "every dialect" : families.join(", ")}`,
    )
    .join("; ");
  return compose ? `${inDialects}; warning in Compose files` : inDialects;
}

/** An example with what cannot be seen made visible, indented as a block. */
function showExample(example: string | Uint8Array): string {
  const source = new Source("", toBytes(example));
  const lines: string[] = [];
  for (let line = 1; source.lineStart(line) < source.bytes.length; line++) {
    const next = source.lineStart(line + 1);
    const isLast = line === source.lineCount;
    const text = joinPieces(piecesOf(source, { start: source.lineStart(line), end: isLast ? next : next - 1 }, true));
    const shown =
      text.length > LONGEST && !text.startsWith("#") ? `${text.slice(0, LONGEST)}...` : text.replace(/ $/, "<space>");
    lines.push(`    ${shown}${isLast ? "<no line end>" : ""}`.trimEnd());
  }
  return lines.join("\n");
}

/** The paragraphs that explain a rule. They read as Markdown and as plain text. */
export function explain(rule: Rule): string[] {
  const { dialect, bad, good, exampleFile, schemaFile, loader, path, goodPath, beside = {} } = rule.examples;
  return [
    `${rule.summary} ${rule.explanation}`,
    `Default: ${describeLevels(rule)}.${rule.misreadings ? " In dotenv it reports what a known loader misreads, unless it is turned off." : ""}`,
    ...Object.entries(rule.options ?? {}).map(
      ([name, option]) => `Option \`options.${rule.name}.${name}\`: ${option.summary}.`,
    ),
    ...(exampleFile === undefined ? [] : ["With this example file:", showExample(exampleFile)]),
    ...(schemaFile === undefined ? [] : ["With this schema:", showExample(schemaFile)]),
    ...Object.entries(beside).flatMap(([name, text]) => [`Beside this ${name}:`, showExample(text)]),
    `Bad (${isComposeName(path ?? "") ? "Compose" : dialect}${loader ? `, with \`--loader ${loader}\`` : ""}${path ? `, in ${path}` : ""}):`,
    showExample(bad),
    goodPath ? `Good (in ${goodPath}):` : "Good:",
    showExample(good),
    ...(rule.url ? [`Specification: ${rule.url}`] : []),
  ];
}
