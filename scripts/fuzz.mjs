// `npm run fuzz [-- <seconds> [<seed> [<pattern>]]]`: tries the invariants, or those whose names match, on random input.
import { createContext, Script } from "node:vm";
import { anyInput } from "../test/support/inputs.js";
import { createRandom } from "../test/support/random.js";
import { INVARIANTS } from "../test/support/invariants.js";
import { importSource } from "./import-source.mjs";

const api = await importSource("test/support/subject.js");
const [seconds = 60, firstSeed = Date.now() % 1e9] = process.argv.slice(2, 4).map(Number);
const checks = Object.entries(INVARIANTS).filter(([name]) => new RegExp(process.argv[4] ?? "").test(name));
const SHOWN_PER_KIND = 3;
/** More than the two seconds that a schema's pattern may take. */
const TIME_LIMIT = 5000;
// Fifteen loaders read dotenv, so it gets more turns.
const DIALECTS = [...api.DIALECT_NAMES, "dotenv", "dotenv", "dotenv"];

// Only a script can be stopped in the middle of a loop or a match. Of an async check, that covers the first step.
const [script, context] = [new Script("work()"), createContext()];
const isTimeout = (error) => error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";

async function errorOf(work) {
  try {
    context.work = work;
    await script.runInContext(context, { timeout: TIME_LIMIT });
    return undefined;
  } catch (error) {
    return error;
  }
}

const run = (check, input, dialect, seed) => check(api, input, dialect, createRandom(~seed));
const failureOf = (...trial) => errorOf(() => run(...trial));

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
  const dialect = random.pick(DIALECTS);
  const input = anyInput(api, random, dialect);
  // A time limit costs a thread, so the checks get one each only once some check has failed.
  if (!(await errorOf(() => Promise.all(checks.map(async ([, check]) => run(check, input, dialect, seed)))))) continue;
  for (const [name, check] of checks) {
    const failure = await failureOf(check, input, dialect, seed);
    if (!failure) continue;
    const kind = `${name} (${dialect})`;
    failures.set(kind, (failures.get(kind) ?? 0) + 1);
    if (failures.get(kind) > SHOWN_PER_KIND) continue;
    const small = isTimeout(failure) ? input : await shrink(check, input, dialect, seed);
    const error = (small !== input && (await failureOf(check, small, dialect, seed))) || failure;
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
