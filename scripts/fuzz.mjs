// `npm run fuzz [-- <seconds> [<seed>]]`: throws random input at every parser, renderer and fix.
import { createRandom, randomInput } from "../test/support/random.js";
import { INVARIANTS } from "../test/support/invariants.js";
import { importSource } from "./import-source.mjs";

const api = await importSource("test/support/subject.js");
const [seconds = 60, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const SHOWN_PER_KIND = 3;

async function failureOf(check, input, dialect, seed) {
  try {
    await check(api, input, dialect, createRandom(seed));
    return undefined;
  } catch (error) {
    return error;
  }
}

/** Cuts out ever smaller parts while the input still fails. */
async function shrink(check, input, dialect, seed) {
  let smallest = input;
  for (let size = input.length >> 1; size >= 1; size >>= 1) {
    for (let at = 0; at < smallest.length;) {
      const smaller = Buffer.concat([smallest.subarray(0, at), smallest.subarray(at + size)]);
      if (await failureOf(check, smaller, dialect, seed)) smallest = smaller;
      else at += size > 4 ? size : 1;
    }
  }
  return smallest;
}

const failures = new Map();
let seed = firstSeed;
for (const end = Date.now() + seconds * 1000; Date.now() < end; seed++) {
  const random = createRandom(seed);
  const dialect = random.pick(api.DIALECT_NAMES);
  const input = randomInput(api, random, dialect);
  for (const [name, check] of Object.entries(INVARIANTS)) {
    if (!(await failureOf(check, input, dialect, seed))) continue;
    const kind = `${name} (${dialect})`;
    failures.set(kind, (failures.get(kind) ?? 0) + 1);
    if (failures.get(kind) > SHOWN_PER_KIND) continue;
    const small = await shrink(check, input, dialect, seed);
    const error = await failureOf(check, small, dialect, seed);
    const bytes = JSON.stringify(small.toString("latin1")).replace(
      /[\x7f-\xff]/g,
      (c) => `\\x${c.charCodeAt(0).toString(16)}`,
    );
    const detail = error.code === "ERR_ASSERTION" ? error.message : error.stack;
    console.log(`${kind}, seed ${seed}: ${bytes}\n  ${JSON.stringify(detail.replace(/\s+/g, " ").slice(0, 300))}`);
  }
}
console.log(
  `${seed - firstSeed} inputs from seed ${firstSeed}, ${[...failures.values()].reduce((a, b) => a + b, 0)} failures`,
);
for (const [kind, count] of failures) console.log(`  ${count} x ${kind}`);
process.exitCode = failures.size > 0 ? 1 : 0;
