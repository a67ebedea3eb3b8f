// `npm run docs` writes the generated docs: the rule reference, the tables of loaders and the README's picture.
// `--check` only compares.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { importSource } from "./import-source.mjs";
import { withLoaderTables } from "./loader-tables.mjs";
import { drawTerminal } from "./picture.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));

async function ruleReference() {
  const [{ RULES }, { explain }] = await Promise.all(["rules/all.ts", "src/lint/explain.ts"].map(importSource));
  return `${[
    "# Rules",
    "<!-- Written by `npm run docs` from the files in rules/. -->",
    "`B.1` to `B.7` are the errors of Appendix B of Kv Format 1.0, and the other dialects use them for the same faults. `S` rules are further syntax errors, and `L` rules are lints. A lint is on by default only where a program would read something other than what the author meant. A rule applies only to the dialects that its default names.",
    [
      "| Code | Name | Finds |",
      "|---|---|---|",
      ...RULES.map(({ code, name, summary }) => `| ${code} | [${name}](#${name}) | ${summary} |`),
    ].join("\n"),
    ...RULES.flatMap((rule) => [`## ${rule.name}`, `${rule.code}. ${explain(rule).join("\n\n")}`]),
  ].join("\n\n")}\n`;
}

function picture() {
  const cwd = mkdtempSync(join(tmpdir(), "voll-lint-docs-"));
  const compose = ["services:", "  db:", "    image: postgres", "    environment:", "      POSTGRES_DB: ${DB_NMAE}"];
  writeFileSync(join(cwd, "compose.yaml"), [...compose, "      POSTGRES_PASSWORD: ${DB_PASSWORD}", ""].join("\n"));
  writeFileSync(join(cwd, ".env"), 'DB_NAME=shop\nDB_PASSWORD="kite42$moss"\n');
  const args = [join(root, "dist/voll-lint.cjs"), "--color", "always", "--width", "120", "--context", "0"];
  const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", env: {} });
  rmSync(cwd, { recursive: true });
  return drawTerminal(`$ voll-lint\n${stdout}`);
}

for (const [name, text] of [
  ["docs/rules.md", await ruleReference()],
  ["docs/loaders.md", withLoaderTables(readFileSync(join(root, "docs/loaders.md"), "utf8"))],
  ["docs/report.svg", picture()],
]) {
  if (!process.argv.includes("--check")) writeFileSync(join(root, name), text);
  else if (readFileSync(join(root, name), "utf8") !== text) {
    console.error(`${name} is out of date; run \`npm run docs\``);
    process.exitCode = 1;
  }
}
