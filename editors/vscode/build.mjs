// `npm run vsix`: packs the extension and the built command into voll-lint.vsix, at the root of the project.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { licences } from "../../scripts/build.mjs";
import { giveUp } from "../../scripts/give-up.mjs";
import { importSource } from "../../scripts/import-source.mjs";
import { filesOf } from "./manifest.mjs";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "../..");
const stage = join(here, "dist");
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

function run(program, args, cwd) {
  const shell = program === "npm" && process.platform === "win32";
  if (spawnSync(program, args, { cwd, shell, stdio: ["ignore", 2, 2] }).status !== 0)
    giveUp("the extension was not built; see the message above");
}

const isInstalled = ([name, version]) =>
  existsSync(join(here, "node_modules", name, "package.json")) &&
  readJson(here, "node_modules", name, "package.json").version === version;

if (!Object.entries(readJson(here, "package.json").devDependencies).every(isInstalled))
  run("npm", ["ci", "--prefix", ".", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], here);
run(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], here);

rmSync(stage, { recursive: true, force: true });
const client = await build({
  cwd: here,
  input: "src/extension.ts",
  platform: "node",
  external: ["vscode"],
  logLevel: "warn",
  transform: { target: "node20" },
  output: { file: join(stage, "extension.cjs"), format: "cjs", minify: true },
});

// The saved bytecode is for this Node, and VS Code brings its own.
cpSync(join(root, "dist/cli"), join(stage, "server/cli"), {
  recursive: true,
  filter: (path) => !path.endsWith(".bytecode"),
});
for (const name of ["voll-lint.cjs", "THIRD-PARTY-LICENSES.txt"])
  cpSync(join(root, "dist", name), join(stage, "server", name));
cpSync(join(root, "LICENSE"), join(stage, "LICENSE"));
cpSync(join(here, "README.md"), join(stage, "README.md"));
writeFileSync(join(stage, "THIRD-PARTY-LICENSES.txt"), licences([client]));
writeFileSync(join(stage, ".vscodeignore"), "");
const files = filesOf(await importSource("src/syntax/names.ts"), readJson(root, "package.json"));
for (const [name, content] of Object.entries(files)) {
  mkdirSync(dirname(join(stage, name)), { recursive: true });
  writeFileSync(join(stage, name), `${JSON.stringify(content, undefined, 2)}\n`);
}

const vsce = join(here, "node_modules/@vscode/vsce/vsce");
const out = join(root, "voll-lint.vsix");
run(process.execPath, [vsce, "package", "--no-dependencies", "--allow-missing-repository", "--out", out], stage);
