// Fixes generated files for each loader, and has the real loaders read the results.
//   node fixes.mjs [--seed N] [--count N]
import { isDeepStrictEqual, parseArgs } from "node:util";
import { importSource } from "../../scripts/import-source.mjs";
import { generateFiles } from "./generate.mjs";
import { readWithRealLoaders, REAL_LOADERS } from "./real.mjs";

/** The generator also writes what no spelling can mend, such as a key that the loader does not take. */
const LEAST_MENDED = 0.7;
/** Of the files that were read rightly, those that an unsafe fix changes, since `a$B` may be meant either way. */
const MOST_UPSET = 0.01;

const { values: options } = parseArgs({
  options: { seed: { type: "string", default: "1" }, count: { type: "string", default: "200" } },
});
const { fix, lint } = await importSource("src/api/index.ts");
const files = generateFiles(Number(options.seed), Number(options.count)).filter(({ meant }) => meant);
// That rule is about what a URL parser gets from the value, so its fix rightly changes one.
const rules = { "url-password": "off" };
const holds = (values, wanted) => Object.entries(wanted).every(([key, value]) => values?.[key] === value);

const tallies = await Promise.all(
  REAL_LOADERS.map(async (loader) => {
    const versions = files.map(({ text }) => [
      text,
      ...[false, true].map((unsafe) => fix(text, { loader, unsafe, rules }).output),
    ]);
    const texts = [...new Set(versions.flat())];
    const results = (await readWithRealLoaders(texts, { loaders: [loader] }))[loader];
    const tally = { loader, misread: 0, found: 0, mended: 0, right: 0, upset: 0, harmed: [] };
    for (const [index, [text, safe, unsafe]] of versions.entries()) {
      const [before, afterSafe, afterUnsafe] = [text, safe, unsafe].map((each) => results[texts.indexOf(each)]);
      const { meant } = files[index];
      const sound = Object.entries(before ?? {}).filter(([key]) => /^[\w.-]+$/.test(key));
      if (before !== "hangs" && !isDeepStrictEqual(before, afterSafe) && !holds(afterSafe, Object.fromEntries(sound)))
        tally.harmed.push([text, safe]);
      if (holds(before, meant)) {
        tally.right++;
        if (!holds(afterUnsafe, meant)) tally.upset++;
        continue;
      }
      tally.misread++;
      if (lint(text, { loader }).diagnostics.length > 0) tally.found++;
      if (holds(afterUnsafe, meant)) tally.mended++;
    }
    return tally;
  }),
);

for (const { loader, misread, found, mended, right, upset, harmed } of tallies) {
  console.log(
    `${loader.padEnd(18)} ${misread} misread, ${found} found, ${mended} mended; ${right} right, ${upset} upset`,
  );
  for (const [text, output] of harmed)
    console.log(`  a safe fix turns ${JSON.stringify(text)} into ${JSON.stringify(output)}`);
}
const sum = (field) => tallies.reduce((total, tally) => total + tally[field], 0);
const doesWell = sum("mended") / sum("misread") >= LEAST_MENDED && sum("upset") / sum("right") <= MOST_UPSET;
if (!doesWell || tallies.some(({ harmed }) => harmed.length > 0)) {
  console.error("a safe fix changed a value, or the unsafe ones mended too few or upset too many");
  process.exitCode = 1;
}
