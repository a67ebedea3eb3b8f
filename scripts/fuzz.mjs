// `npm run fuzz [-- <seconds> [<seed> [<pattern>]]]`: tries the invariants, or those whose names match, on random input.
import { createContext, Script } from "node:vm";
import { anyInput } from "../test/support/inputs.js";
import { createRandom } from "../test/support/random.js";
import { INVARIANTS } from "../test/support/invariants.js";
import { PROJECT_INVARIANTS } from "../test/support/project-invariants.js";
import { randomProject } from "../test/support/projects.js";
import { importSource } from "./import-source.mjs";

const api = await importSource("test/support/subject.js");
const [seconds = 60, firstSeed = Date.now() % 1e9] = process.argv.slice(2, 4).map(Number);
const [fileChecks, projectChecks] = [INVARIANTS, PROJECT_INVARIANTS].map((all) =>
  Object.entries(all).filter(([name]) => new RegExp(process.argv[4] ?? "").test(name)),
);
const SHOWN_PER_KIND = 3;
/** More than the two seconds that a schema's pattern may take. */
const TIME_LIMIT = 5000;
// Many loaders read dotenv, so it gets more turns.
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

/** Cuts out ever smaller parts while the bytes still fail. */
async function shrink(bytes, fails) {
  let smallest = bytes;
  for (let size = bytes.length; size >= 1; size >>= 1) {
    for (let at = 0; at < smallest.length;) {
      const smaller = Buffer.concat([smallest.subarray(0, at), smallest.subarray(at + size)]);
      if (await fails(smaller)) smallest = smaller;
      else at += size > 4 ? size : 1;
    }
  }
  return smallest;
}

/** Takes out whole lines only, since a planted secret is one only under its key. The schema stays for the same reason. */
async function shrinkProject(files, fails) {
  let smallest = files;
  for (const name of Object.keys(files).filter((each) => each !== ".env.schema")) {
    const { [name]: text, ...others } = smallest;
    let lines = text.split(/(?<=\n)/);
    if (name !== ".env" && (await fails(others))) smallest = others;
    else {
      for (let at = lines.length - 1; at >= 0; at--)
        if (await fails({ ...others, [name]: lines.toSpliced(at, 1).join("") })) lines = lines.toSpliced(at, 1);
      smallest = { ...others, [name]: lines.join("") };
    }
  }
  return smallest;
}

const spell = (bytes) =>
  JSON.stringify(bytes.toString("latin1")).replace(/[\x7f-\xff]/g, (c) => `\\x${c.charCodeAt(0).toString(16)}`);

const failures = new Map();

/** Counts a failure of `work` on the input, and shows the first few of each kind with a smaller input. */
async function attempt(kind, seed, input, work) {
  const failureOf = (each) => errorOf(() => work(each));
  const failure = await failureOf(input);
  if (!failure) return;
  failures.set(kind, (failures.get(kind) ?? 0) + 1);
  if (failures.get(kind) > SHOWN_PER_KIND) return;
  const isFile = Buffer.isBuffer(input);
  const small = isTimeout(failure) ? input : await (isFile ? shrink : shrinkProject)(input, failureOf);
  const error = (small !== input && (await failureOf(small))) || failure;
  const detail = (error.code === "ERR_ASSERTION" ? error.message : error.stack).replace(/\s+/g, " ").slice(0, 300);
  console.log(`${kind}, seed ${seed}: ${isFile ? spell(small) : JSON.stringify(small)}\n  ${JSON.stringify(detail)}`);
}

async function tryFile(seed) {
  const random = createRandom(seed);
  const dialect = random.pick(DIALECTS);
  const input = anyInput(api, random, dialect);
  const run = (check, bytes) => check(api, bytes, dialect, createRandom(~seed));
  // A time limit costs a thread, so the checks get one each only once some check has failed.
  if (!(await errorOf(() => Promise.all(fileChecks.map(async ([, check]) => run(check, input)))))) return;
  for (const [name, check] of fileChecks)
    await attempt(`${name} (${dialect})`, seed, input, (bytes) => run(check, bytes));
}

async function tryProject(seed) {
  const project = randomProject(createRandom(seed));
  for (const [name, check] of projectChecks)
    await attempt(name, seed, project, (files) => check(api, files, createRandom(~seed)));
}

let seed = firstSeed;
// A project takes about as long as nine files.
for (const end = Date.now() + seconds * 1000; Date.now() < end; seed++)
  await (seed % 10 === 0 ? tryProject : tryFile)(seed);
console.log(
  `${seed - firstSeed} inputs from seed ${firstSeed}, ${[...failures.values()].reduce((a, b) => a + b, 0)} failures`,
);
for (const [kind, count] of failures) console.log(`  ${count} x ${kind}`);
process.exitCode = failures.size > 0 ? 1 : 0;
