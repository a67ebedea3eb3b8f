// Vitest turns each use of an imported name into a call of a getter, which makes the parsers and the models several times
// slower. So the tests import the source as plain modules, compiled file by file, which Node loads by itself.
import { readdirSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** Vitest leaves what is below `node_modules` to Node. Each run has its own folder, since two may run at once. */
const COMPILED = join(ROOT, "node_modules/.cache", `voll-lint-tests-${process.pid}`);

const SOURCE_FILES = ["src", "rules"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(ROOT, folder, name)),
);

/** A Vite plugin. It compiles once, so in watch mode a change to the source needs a new start. */
export const compiledSource = () => ({
  name: "compiled-source",
  enforce: "pre",

  async configResolved() {
    process.once("exit", () => rmSync(COMPILED, { recursive: true, force: true }));
    await build({
      cwd: ROOT,
      input: SOURCE_FILES,
      platform: "node",
      external: /^[^./][^:]*$/,
      treeshake: false,
      output: {
        dir: COMPILED,
        preserveModules: true,
        preserveModulesRoot: ROOT,
        entryFileNames: "[name].mjs",
        sourcemap: true,
      },
    });
  },

  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith(".")) return undefined;
    const path = join(importer, "..", specifier).replace(/\.js$/, ".ts");
    return SOURCE_FILES.includes(path) ? join(COMPILED, relative(ROOT, path)).replace(/\.ts$/, ".mjs") : undefined;
  },
});
