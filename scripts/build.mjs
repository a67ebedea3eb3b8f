import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
        dir: join(dist, "cli"),
        format: "cjs",
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name].cjs",
        dynamicImportInCjs: false,
        minify: true,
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
  // This comes last: its time stamp says that the build is whole.
  writeFileSync(join(dist, "voll-lint.cjs"), '#!/usr/bin/env node\nrequire("./cli/main.cjs");\n', { mode: 0o755 });
}
