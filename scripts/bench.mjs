// `npm run bench [-- <section>...]`: times whole processes against their baselines, turn and turn about.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { optInOf } from "../test/support/random.js";
import { COMPOSE, padded, SAMPLES, servicesFor, untidy } from "./bench-inputs.mjs";
import { benchServer } from "./bench-server.mjs";
import { HOSTILE, HOSTILE_RUNS, towers } from "./hostile-inputs.mjs";
import { importSource } from "./import-source.mjs";
import { buildRelease } from "./release.mjs";
import { settings } from "./settings.mjs";

const { RULES } = await importSource("rules/all.ts");
const root = fileURLToPath(new URL("..", import.meta.url));
const command = join(root, "dist/voll-lint.cjs");
const folder = mkdtempSync(join(tmpdir(), "voll-lint-bench-"));
// Extra certificates double the start of Node, which would flatter every ratio.
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, GITHUB_ACTIONS: _actions, ...env } = process.env;
let misses = 0;

function write(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return name;
}

function run(args, status, cwd = folder) {
  const start = performance.now();
  const result = spawnSync(process.execPath, args, { cwd, env, maxBuffer: 2 ** 30 });
  const ms = performance.now() - start;
  if (![status].flat().includes(result.status))
    throw new Error(`${args.join(" ")} exited with ${result.status}: ${result.stderr}`);
  return { ms, result };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function print(name, detail, figure, limit, unit) {
  if (figure > limit) misses++;
  const verdict = `${figure.toFixed(2)}${unit} (at most ${limit}${unit})${figure > limit ? "  MISSED" : ""}`;
  console.log(`  ${name.padEnd(40)} ${detail.padEnd(26)} ${verdict}`);
}

/** The ratio is the median over pairs of runs, so that a slow moment of the machine hits both sides. */
function compareRuns(name, timeOurs, timeTheirs, limit, runs) {
  const pairs = Array.from({ length: runs + 1 }, () => [timeOurs(), timeTheirs()]).slice(1);
  const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).toFixed(0));
  print(name, `${ours} ms against ${theirs} ms`, median(pairs.map(([a, b]) => a / b)), limit, "x");
}

const timer = (args, status) => () => run(args, status).ms;

const compare = (name, args, baseline, limit, runs, status = 0) =>
  compareRuns(name, timer([command, ...args], status), timer(baseline, 0), limit, runs);

/** Linux's own figure, since `maxRSS` starts from the size of the parent process. */
function peakMegabytes(args) {
  const probe = write(
    "peak.cjs",
    `const fs = require("fs");
     process.on("exit", () => fs.writeFileSync("peak", /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1]));`,
  );
  run(["-r", `./${probe}`, ...args], 0);
  return Number(readFileSync(join(folder, "peak"), "utf8")) / 1024;
}

const empty = write("empty.cjs", "");
const moduleAt = (name) => JSON.stringify(join(root, "node_modules", name));

const SHORT = ["--format", "short"];

function withCompose(project, text, compose = COMPOSE) {
  write(`${project}/compose.yaml`, compose);
  write(`${project}/.env`, text);
  return project;
}

/** Projects with three files of 60 lines, in which one entry in 200 is wrong. */
function projects(tree, count) {
  for (let index = 0; index < count; index++) {
    const text = (nth) => settings(60, { seed: 3 * index + nth, mistakes: 0.005 });
    withCompose(`${tree}/${index}`, text(1));
    write(`${tree}/${index}/.env.example`, text(2));
    write(`${tree}/${index}/.env.local`, text(3));
  }
  return tree;
}

/** `argsFor` writes an input of a given size, and gives the command's arguments. Each run gets a fresh one. */
function grow(name, argsFor, size, status = 0) {
  const [small, large] = [size / 10, size].map((count) =>
    median([0, 1, 2].map(() => run([command, ...argsFor(count)], status).ms)),
  );
  print(`ten times the ${name}`, `${small.toFixed(0)} ms, then ${large.toFixed(0)} ms`, large / small, 12, "x");
}

const onFile = (extension, make, args) => (count) => [...args, write(`grow.${extension}`, make(count))];

const SECTIONS = {
  start() {
    compare("one small clean file", [write("small.kv", SAMPLES.kv(40))], [empty], 1.3, 101);
    compare(
      "one small file with a finding",
      [write("bad.kv", `${SAMPLES.kv(40)}db-host=localhost\n`)],
      [empty],
      1.5,
      101,
      1,
    );
  },

  large() {
    const dotenv = write(
      "dotenv.cjs",
      `require(${moduleAt("dotenv")}).parse(require("fs").readFileSync(process.argv[2]), { fast: true });`,
    );
    compare("1,000,000 lines of Kv", [write("large.kv", SAMPLES.kv(1e6))], [dotenv, "large.kv"], 0.25, 7);
    compare("1,000,000 lines of dotenv", [write("large.env", SAMPLES.env(1e6))], [dotenv, "large.env"], 0.3, 7);
    compare("the same for Compose", ["large.env", "--loader", "compose"], [dotenv, "large.env"], 1, 5);
    const kdl = write(
      "kdl.mjs",
      `import { parse } from ${moduleAt("@bgotink/kdl/index.js")}; import fs from "fs"; parse(fs.readFileSync("large.kdl", "utf8"));`,
    );
    compare("300,000 lines of KDL", [write("large.kdl", SAMPLES.kdl(3e5))], [kdl], 0.33, 7);
  },

  many() {
    for (let index = 0; index < 10_000; index++) write(`many/${index % 100}/${index}.kv`, SAMPLES.kv(40, index + 1));
    const reader = write(
      "read.cjs",
      'const fs = require("fs"); for (const a of fs.readdirSync("many")) for (const b of fs.readdirSync(`many/${a}`)) fs.readFileSync(`many/${a}/${b}`);',
    );
    compare("10,000 files of 40 lines", ["many"], [reader], 1.8, 21);
  },

  release() {
    const release = buildRelease(root, join(folder, "release"));
    // A run with mistakes in it may end with 0 or 1.
    const against = (name, cwd, args, limit, runs) => {
      const [ours, theirs] = [root, release].map(
        (from) => () => run([join(from, "dist/voll-lint.cjs"), ...args], [0, 1], resolve(folder, cwd)).ms,
      );
      compareRuns(name, ours, theirs, limit, runs);
    };
    against("one small Kv file", ".", [write("small.kv", SAMPLES.kv(40))], 1.05, 101);
    against("1,000,000 lines of Kv", ".", [write("large.kv", SAMPLES.kv(1e6))], 1.05, 7);
    against("300,000 lines of KDL", ".", [write("large.kdl", SAMPLES.kdl(3e5))], 1.05, 7);
    against("one .env of 120 lines", withCompose("small", settings(120)), [], 1.1, 101);
    against("100 projects of three files", projects("tree", 100), [], 0.8, 15);
    against("100,000 clean lines", withCompose("clean", settings(1e5)), [], 0.8, 15);
    against("20,000 lines, a fifth wrong", withCompose("wrong", settings(2e4, { mistakes: 0.2 })), SHORT, 0.7, 11);
    for (const path of env.BENCH_REPOSITORIES?.split(delimiter) ?? [])
      against(`the repository ${basename(path)}`, resolve(path), [], 1.1, 31);
  },

  memory() {
    const own = peakMegabytes([empty]);
    for (const [extension, sample] of Object.entries(SAMPLES)) {
      const file = write(`memory.${extension}`, sample(1e6));
      const size = statSync(join(folder, file)).size / 2 ** 20;
      const extra = peakMegabytes([command, file]) - own;
      print(
        `peak over Node's own, .${extension}`,
        `${extra.toFixed(0)} MB for ${size.toFixed(0)} MB`,
        extra / size,
        2.5,
        "x",
      );
    }
  },

  growth() {
    const allRules = optInOf(RULES).flatMap((rule) => ["--rule", `${rule}=warn`]);
    for (const [extension, sample] of Object.entries(SAMPLES))
      grow(`.${extension}, every rule on`, onFile(extension, sample, allRules), 5e5);
    grow("lines to --fix", onFile("env", padded, ["--fix"]), 2e5);
    const withColons = (count) => SAMPLES.kv(count).replace(/^(\w+)=(?=.)/gm, "$1: ");
    grow("lines to --unsafe-fixes", onFile("kv", withColons, ["--unsafe-fixes"]), 2e5);
    grow("lines for Compose", (count) => [withCompose("lines", settings(count))], 5e5);
    grow("projects", (count) => [projects(`tree-${count}`, count)], 1000, [0, 1]);
    const text = settings(2000);
    const withServices = (count) => withCompose("services", text, servicesFor(text, count));
    grow("services", (count) => [withServices(count)], 2000);
    grow("services to trace", (count) => ["trace", /^\w+(?==)/m.exec(text)[0], withServices(count)], 2000);
  },

  format() {
    const kdl = write(
      "format.mjs",
      `import { format, parse } from ${moduleAt("@bgotink/kdl/index.js")}; import fs from "fs"; format(parse(fs.readFileSync("nodes.kdl", "utf8")));`,
    );
    const nodes = write("nodes.kdl", untidy("kdl", 3e5));
    compare("fmt of 300,000 lines of KDL", ["fmt", "--check", nodes], [kdl], 1, 3, 1);
    compare("convert of the same", ["convert", "--to", "kdl1", "--check", nodes], [kdl], 1, 3, 1);

    for (const extension of ["kdl", "env"])
      grow(
        `.${extension} to fmt`,
        onFile(extension, (count) => untidy(extension, count), ["fmt"]),
        3e5,
      );
    grow("nodes to convert", onFile("kdl", SAMPLES.kdl, ["convert", "--to", "kdl1"]), 3e5);
    grow("nodes, `a >> a >> a >> b`", onFile("kdl", towers, ["query", "a >> a >> a >> b"]), 2e5);
    const siblings = (count) => `${"a\n".repeat(count)}b\n`;
    grow("siblings, `a ++ a ++ b`", onFile("kdl", siblings, ["query", "a ++ a ++ b"]), 2e5);
  },

  "write-memory"() {
    const own = peakMegabytes([empty]);
    const measure = (name, args, file, content) => {
      const size = Buffer.byteLength(content) / 2 ** 20;
      const extra = peakMegabytes([command, ...args, write(file, content)]) - own;
      print(`${name}, peak over Node's own`, `${extra.toFixed(0)} MB for ${size.toFixed(0)} MB`, extra / size, 3, "x");
    };
    for (const [extension, sample] of Object.entries(SAMPLES)) {
      measure(`fmt, .${extension}`, ["fmt"], `untidy.${extension}`, untidy(extension, 1e6));
      if (["kv", "voll", "env"].includes(extension))
        measure(`one --fix, .${extension}`, ["--fix"], `open.${extension}`, sample(1e6).trimEnd());
    }
    measure("a --fix a line, .env", ["--fix"], "padded.env", padded(1e6));
  },

  hostile() {
    for (const [name, extension, make, status] of HOSTILE) {
      const { ms, result } = run(["--max-old-space-size=256", command, write(`hostile.${extension}`, make())], status);
      print(`${name}, .${extension}`, `${(result.stdout.length / 1024).toFixed(0)} KB of report`, ms / 1000, 5, " s");
    }
    for (const [index, [name, make, args, status]] of HOSTILE_RUNS.entries()) {
      const cwd = join(folder, `hostile-${index}`);
      mkdirSync(cwd);
      for (const [file, text] of Object.entries(make())) writeFileSync(join(cwd, file), text);
      print(name, "", run(["--max-old-space-size=256", command, ...args], status, cwd).ms / 1000, 5, " s");
    }
  },

  editor: () => benchServer(folder, { print, median }),
};

try {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) {
    if (!Object.hasOwn(SECTIONS, name)) throw new Error(`the sections are ${Object.keys(SECTIONS).join(", ")}`);
    console.log(name);
    await SECTIONS[name]();
  }
} finally {
  rmSync(folder, { recursive: true });
}
process.exitCode = misses > 0 ? 1 : 0;
