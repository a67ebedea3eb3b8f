// Compares voll-lint with `docker-compose config` on generated projects: which variables are unset, and what each
// service and build gets. It needs the built command and Debian's docker-compose, but no Docker daemon.
//   node compare.mjs [PROJECTS] [SEED]
//
// That program is version 1.29, so generate.mjs writes only forms on which it agrees with today's specification.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { load } from "js-yaml";
import { importSource } from "../../scripts/import-source.mjs";
import { createRandom } from "../../test/support/random.js";
import { generateProject } from "./generate.mjs";

const [count = 30, seed = 1] = process.argv.slice(2).map(Number);
const COMMAND = fileURLToPath(new URL("../../dist/voll-lint.cjs", import.meta.url));
const [{ Project }, { environmentOf }] = await Promise.all(
  ["src/project/project.ts", "src/compose/variables.ts"].map(importSource),
);

function run(cwd, program, ...args) {
  const result = spawnSync(program, args, { cwd, env: { PATH: process.env.PATH, HOME: cwd }, encoding: "utf8" });
  if (result.status !== 0) throw new Error(`${program} failed in ${cwd}\n${result.error ?? result.stderr}`);
  return result;
}

const sortedSet = (names) => [...new Set(names)].sort();
const mapValues = (entries, change) => Object.fromEntries(Array.from(entries, ([key, value]) => [key, change(value)]));
const withValues = (entries) => [...entries].filter(([, value]) => value !== null && value !== undefined);

function theirs(folder) {
  const { stdout, stderr } = run(folder, "docker-compose", "config");
  // The output is a Compose file again, so it has `$$` for each `$`.
  const valuesOf = (settings = {}) =>
    mapValues(withValues(Object.entries(settings)), (value) => String(value).replaceAll("$$", "$"));
  return {
    unset: sortedSet(Array.from(stderr.matchAll(/The (\w+) variable is not set/g), (match) => match[1])),
    services: mapValues(Object.entries(load(stdout).services), ({ environment, build }) => ({
      environment: valuesOf(environment),
      args: valuesOf(build?.args),
    })),
  };
}

async function ours(folder) {
  const { diagnostics } = JSON.parse(run(folder, process.execPath, COMMAND, "--format", "json").stdout);
  const [{ services }] = await (await Project.open([], { config: false })).composeProjectsFor(folder);
  const valuesOf = (settings) => Object.fromEntries(withValues([...settings].map(([key, { value }]) => [key, value])));
  const unset = diagnostics.filter(({ name }) => name === "unset-variable");
  return {
    unset: sortedSet(unset.map(({ message }) => /`(\w+)`/.exec(message)[1])),
    services: mapValues(services, (service) => ({
      environment: valuesOf(environmentOf(service)),
      args: valuesOf(service.buildArgs),
    })),
  };
}

const tally = { projects: 0, unset: 0, values: 0 };
for (let index = 0; index < count; index++) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "voll-lint-compose-")));
  for (const [name, text] of Object.entries(generateProject(createRandom(seed + index)))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const [expected, actual] = [theirs(folder), await ours(folder)];
  if (!isDeepStrictEqual(actual, expected)) {
    console.log(`FAILS  seed ${seed + index}, kept in ${folder}`);
    console.log(`  docker-compose: ${JSON.stringify(expected)}\n  voll-lint:      ${JSON.stringify(actual)}`);
    process.exitCode = 1;
    continue;
  }
  rmSync(folder, { recursive: true });
  tally.projects++;
  tally.unset += expected.unset.length;
  for (const { environment, args } of Object.values(expected.services))
    tally.values += Object.keys(environment).length + Object.keys(args).length;
}
console.log(
  `${tally.projects} of ${count} projects agree with docker-compose, in ${tally.unset} unset variables and ${tally.values} values`,
);
