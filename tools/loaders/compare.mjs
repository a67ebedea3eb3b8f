// Compares the models with the real loaders on generated files, and fails where one agrees too seldom.
//   node compare.mjs [--seed N] [--count N] [--loader NAME]... [--show N]
// Debian 12 has python-dotenv 0.21, where the model follows 1.2.2. Their grammar and expansion are the same, so no
// difference is allowed for.
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { ENVIRONMENT, generateFiles, generateNoise } from "./generate.mjs";
import { readWithRealLoaders, REAL_LOADERS } from "./real.mjs";

const LEAST_AGREEMENT = 0.99;
/** So that a model cannot agree by declining to answer. */
const MOST_UNKNOWN = 0.15;

const { values: options } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "300" },
    loader: { type: "string", multiple: true, default: REAL_LOADERS },
    show: { type: "string", default: "3" },
  },
});
const [seed, count, show] = ["seed", "count", "show"].map((name) => {
  if (/^\d+$/.test(options[name])) return Number(options[name]);
  console.error(`--${name} takes a whole number`);
  process.exit(2);
});

// The project's own bundler, not the one that Vite brings here.
const rolldown = createRequire(new URL("../../package.json", import.meta.url)).resolve("rolldown");
const { build } = await import(pathToFileURL(rolldown));

async function importModel(name) {
  const input = fileURLToPath(new URL(`../../src/loaders/models/${name}`, import.meta.url));
  const { output } = await build({ input, platform: "node", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString("base64")}`);
}

const [{ LOADERS }, { readAsNode20 }] = await Promise.all(["index.ts", "node-20.ts"].map(importModel));

function modelled(name, text, env) {
  if (name === "node-20") return { ...Object.fromEntries(readAsNode20(text).values), ...env };
  const { values, refusal, unknown } = LOADERS[name].read(text, new Map(Object.entries(env)));
  return unknown ? undefined : refusal ? null : { ...env, ...Object.fromEntries(values) };
}

const realistic = (from, size) => generateFiles(from, size).map(({ text }) => text);
const half = Math.ceil(count / 2);
const batches = [
  { env: {}, texts: [...realistic(seed, count), ...generateNoise(seed, half)] },
  { env: ENVIRONMENT, texts: [...realistic(seed + 1, half), ...generateNoise(seed + 1, half)] },
];
const tallies = new Map(options.loader.map((name) => [name, { same: 0, unknown: 0, differences: [] }]));
for (const { env, texts } of batches) {
  const results = await readWithRealLoaders(texts, { loaders: options.loader, env });
  for (const [name, tally] of tallies) {
    for (const [index, text] of texts.entries()) {
      const [model, real] = [modelled(name, text, env), results[name][index]];
      if (model === undefined) tally.unknown++;
      else if (isDeepStrictEqual(model, real)) tally.same++;
      else tally.differences.push({ text, model, real });
    }
  }
}

for (const [name, { same, unknown, differences }] of tallies) {
  const known = same + differences.length;
  const passes = same / known >= LEAST_AGREEMENT && unknown / (known + unknown) <= MOST_UNKNOWN;
  const percent = ((100 * same) / known).toFixed(2).padStart(6);
  console.log(`${name.padEnd(14)} ${percent}%  ${same} of ${known}, ${unknown} unknown${passes ? "" : "  FAILS"}`);
  for (const difference of differences.slice(0, show))
    for (const [label, value] of Object.entries(difference))
      console.log(`  ${label.padEnd(5)} ${JSON.stringify(value)}`);
  if (!passes) process.exitCode = 1;
}
