// Compares the models with the real loaders on generated files, and fails where one agrees too seldom.
//   node compare.mjs [--seed N] [--count N] [--loader NAME]... [--show N]
// Debian 12 has python-dotenv 0.21, where the model follows 1.2.2. Their grammar and expansion are the same, so no
// difference is allowed for.
import { isDeepStrictEqual, parseArgs } from "node:util";
import { importSource } from "../../scripts/import-source.mjs";
import { ENVIRONMENT, generateFiles, generateFolders, generateNoise } from "./generate.mjs";
import { readWithRealLoaders, REAL_LOADERS } from "./real.mjs";

/** The loaders whose drivers leave it to them to find their files. */
const FIND_FILES = /^(?:bun|expo|next|nuxt|symfony|vite)\b/;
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

const { loaderAt } = await importSource("src/loaders/named.ts");

/** `sample` is a text, or an object of file names and texts. */
function modelled(name, sample, env, mode) {
  const { read, order } = loaderAt(name);
  const variables = new Map(Object.entries(env));
  const textsOf = (files) => order.filesIn(mode, (file) => file in files).map((file) => files[file]);
  const { values, refusal, unknown } = mode ? order.read(textsOf(sample), variables) : read(sample, variables);
  return unknown ? undefined : refusal ? null : { ...env, ...Object.fromEntries(values) };
}

const realistic = (from, size) => generateFiles(from, size).map(({ text }) => text);
const half = Math.ceil(count / 2);
const batches = [
  { env: {}, texts: [...realistic(seed, count), ...generateNoise(seed, half)] },
  { env: ENVIRONMENT, texts: [...realistic(seed + 1, half), ...generateNoise(seed + 1, half)] },
  ...["development", "test"].map((mode, index) => ({
    env: index === 0 ? {} : ENVIRONMENT,
    texts: generateFolders(seed + index, Math.ceil(count / 6), mode),
    mode,
  })),
];
const tallies = new Map(options.loader.map((name) => [name, { same: 0, unknown: 0, differences: [] }]));
for (const { env, texts, mode } of batches) {
  const loaders = options.loader.filter((name) => !mode || FIND_FILES.test(name));
  const results = await readWithRealLoaders(texts, { loaders, env, mode });
  for (const name of loaders) {
    const tally = tallies.get(name);
    for (const [index, text] of texts.entries()) {
      const [model, real] = [modelled(name, text, env, mode), results[name][index]];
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
  console.log(`${name.padEnd(18)} ${percent}%  ${same} of ${known}, ${unknown} unknown${passes ? "" : "  FAILS"}`);
  for (const difference of differences.slice(0, show))
    for (const [label, value] of Object.entries(difference))
      console.log(`  ${label.padEnd(5)} ${JSON.stringify(value)}`);
  if (!passes) process.exitCode = 1;
}
