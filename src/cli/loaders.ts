import { LOADERS } from "../dialects/dotenv/loaders/index.js";
import type { Rule } from "../lint/rule.js";
import { EXIT } from "./failures.js";
import type { InputFlags } from "./flags.js";
import { Output } from "./output.js";

export async function runLoaders(
  _file: string | undefined,
  _flags: InputFlags,
  _rules: readonly Rule[],
): Promise<number> {
  const output = Output.standard(1);
  for (const { name, title, version } of Object.values(LOADERS))
    output.write(`${name.padEnd(14)} ${title.replaceAll("`", "").padEnd(22)} ${version}\n`);
  output.flush();
  return EXIT.clean;
}
