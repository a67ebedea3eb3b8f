import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "rolldown";

/** Imports a TypeScript file of the project, named from its root, into a plain Node script. */
export async function importSource(input) {
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), "voll-lint-import-"));
  const file = join(folder, "source.mjs");
  try {
    await build({ cwd, input, platform: "node", output: { file, codeSplitting: false } });
    return await import(pathToFileURL(file).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
