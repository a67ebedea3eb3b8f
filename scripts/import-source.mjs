import { fileURLToPath } from "node:url";
import { build } from "rolldown";

/** Imports a TypeScript file of the project, named from its root, into a plain Node script. */
export async function importSource(input) {
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  const { output } = await build({ cwd, input, platform: "node", write: false, output: { codeSplitting: false } });
  return import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString("base64")}`);
}
