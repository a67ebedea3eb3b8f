import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build as bundle } from "rolldown";

/** commander requires `child_process` for a feature that we do not use, and loading it costs a tenth of Node's start. */
const lazyChildProcess = {
  name: "lazy-child-process",
  transform(code, id) {
    if (!/commander[\\/]lib[\\/]command\.js$/.test(id)) return null;
    const eager = "require('node:child_process')";
    if (!code.includes(eager)) throw new Error("commander no longer requires child_process in the known way");
    return code.replace(eager, `{ get spawn() { return ${eager}.spawn; } }`);
  },
};

/** The bundles hold their dependencies, so the package carries their licences. */
function licences(outputs) {
  const ids = outputs.flatMap(({ output }) => output.flatMap((chunk) => chunk.moduleIds ?? []));
  const folders = new Set(ids.flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []));
  const texts = [...folders].toSorted().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
  });
  return texts.join(`\n${"-".repeat(80)}\n\n`);
}

/** Wraps the main bundle for the launcher, and saves the bytecode of the functions that ordinary runs call. */
function prepareLauncher(root, dist) {
  const main = join(dist, "main.cjs");
  const ascii = readFileSync(main, "utf8").replace(
    /[^\0-\x7f]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(main, `(function (exports, require, module) {${ascii}\n})`);
  const launcher = join(dist, "voll-lint.cjs");
  writeFileSync(launcher, readFileSync(join(root, "scripts/launcher.cjs")), { mode: 0o755 });

  const samples = mkdtempSync(join(tmpdir(), "voll-lint-build-"));
  const sample = 'A=1\n# note\nb-c=x y\nd: 1\ne f\n=\nA = "q" # note\nG=a#b \nAPI_KEY=${A\nH="open\nI=1';
  mkdirSync(join(samples, "inner"));
  for (const name of ["a.kv", "b.voll", "inner/.env"]) writeFileSync(join(samples, name), sample);
  const save = `const [, launcher, bytecode] = process.argv;
    process.argv = [process.execPath, launcher, "a.kv", "."];
    const script = require(launcher);
    process.on("exit", () => require("node:fs").writeFileSync(bytecode, script.createCachedData()));`;
  // The bytecode holds only for the flags that it was made with, and a user's run has none.
  const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot };
  spawnSync(process.execPath, ["-e", save, launcher, join(dist, "main.bytecode")], {
    cwd: samples,
    env,
    stdio: "ignore",
  });
  rmSync(samples, { recursive: true });
}

export async function build(root) {
  const dist = join(root, "dist");
  rmSync(dist, { recursive: true, force: true });
  const common = {
    cwd: root,
    platform: "node",
    logLevel: "warn",
    transform: { target: "node20" },
    checks: { pluginTimings: false },
  };
  const outputs = await Promise.all([
    bundle({
      ...common,
      input: ["src/index.ts", "src/diagnostics.ts"],
      output: { dir: join(dist, "lib"), format: "esm", chunkFileNames: "shared.js" },
    }),
    // The command is CommonJS, which Node starts faster, in one file with all that a plain check needs.
    bundle({
      ...common,
      input: { main: "src/cli/main.ts" },
      plugins: [lazyChildProcess],
      preserveEntrySignatures: false,
      output: {
        dir: dist,
        format: "cjs",
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name].cjs",
        dynamicImportInCjs: false,
        minify: true,
        strict: true,
      },
    }),
  ]);
  const tsc = [
    join(root, "node_modules/typescript/bin/tsc"),
    "--declaration",
    "--emitDeclarationOnly",
    "--noCheck",
    "--outDir",
    "dist/types",
  ];
  execFileSync(process.execPath, tsc, { cwd: root, stdio: ["ignore", 2, 2] });
  rmSync(join(dist, "types/rules"), { recursive: true });
  writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), licences(outputs));
  prepareLauncher(root, dist);
  // This comes last: its time stamp says that the build is whole.
  writeFileSync(join(dist, "built"), "");
}
