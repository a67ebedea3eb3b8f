// `npm run bench [-- <section>...]`: times whole processes against their baselines, turn and turn about.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { optInOf } from "../test/support/random.js";
import { FINDINGS, SAMPLES, untidy, withReferences } from "./bench-inputs.mjs";
import { benchServer } from "./bench-server.mjs";
import { HOSTILE, HOSTILE_RUNS, towers } from "./hostile-inputs.mjs";
import { importSource } from "./import-source.mjs";
import { buildRelease } from "./release.mjs";

const { RULES } = await importSource("rules/all.ts");
const root = fileURLToPath(new URL("..", import.meta.url));
const command = join(root, "dist/voll-lint.cjs");
const folder = mkdtempSync(join(tmpdir(), "voll-lint-bench-"));
// Extra certificates double the start of Node, which would flatter every ratio.
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, GITHUB_ACTIONS: _actions, ...env } = process.env;
let misses = 0;

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return name;
}

function run(args, status, cwd = folder) {
  const start = performance.now();
  const result = spawnSync(process.execPath, args, { cwd, env, maxBuffer: 2 ** 30 });
  const ms = performance.now() - start;
  if (result.status !== status) throw new Error(`${args.join(" ")} exited with ${result.status}: ${result.stderr}`);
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
    const kdl = write(
      "kdl.mjs",
      `import { parse } from ${moduleAt("@bgotink/kdl/index.js")}; import fs from "fs"; parse(fs.readFileSync("large.kdl", "utf8"));`,
    );
    compare("100,000 KDL nodes of three lines", [write("large.kdl", SAMPLES.kdl(3e5))], [kdl], 0.33, 7);
  },

  many() {
    for (let index = 0; index < 10_000; index++) {
      mkdirSync(join(folder, `many/${index % 100}`), { recursive: true });
      write(`many/${index % 100}/${index}.kv`, SAMPLES.kv(40));
    }
    const reader = write(
      "read.cjs",
      'const fs = require("fs"); for (const a of fs.readdirSync("many")) for (const b of fs.readdirSync(`many/${a}`)) fs.readFileSync(`many/${a}/${b}`);',
    );
    compare("10,000 files of 40 lines", ["many"], [reader], 1.8, 21);
  },

  release() {
    const release = buildRelease(root, join(folder, "release"));
    const against = (name, args, limit, runs, status = 0) => {
      const old = [join(release, "dist/voll-lint.cjs"), ...args];
      compareRuns(name, timer([command, ...args], status), timer(old, status), limit, runs);
    };
    const manifest = JSON.stringify({ dependencies: { next: "16", react: "19" }, scripts: { dev: "next dev" } });
    const inProject = (project, name, content) => {
      mkdirSync(join(folder, project), { recursive: true });
      write(`${project}/package.json`, manifest);
      return write(`${project}/${name}`, content);
    };
    against("one small Kv file", [write("small.kv", SAMPLES.kv(40))], 1.05, 151);
    against("a small .env beside a package.json", [inProject("small", ".env", SAMPLES.env(40))], 1.1, 151);
    against("1,000,000 lines of dotenv, detected", [inProject("large", ".env", SAMPLES.env(1e6))], 1.1, 11);
    for (let index = 0; index < 10_000; index++) inProject(`projects/${index % 100}`, `.env.${index}`, SAMPLES.env(40));
    against("10,000 files in 100 projects", ["projects"], 1.1, 15);

    const mixed = write("mixed.env", withReferences(1e6));
    const named = [mixed, "--loader", "next,compose,python"];
    compare("three loaders named, against none", named, [command, mixed, "--loader", "none"], 2, 11);

    for (const [name, file, make, status] of FINDINGS) {
      write(file, make(1e5));
      against(`100,000 ${name}, short`, [file, "--format", "short"], 0.3, 5, status);
      against(`100,000 ${name}, json`, [file, "--format", "json"], 0.5, 5, status);
    }

    const setter = write(
      "set.mjs",
      `const { parseDocument } = await import(process.argv[2]);
       const document = parseDocument(Array.from({ length: 1000 }, (_, i) => \`KEY_\${i}=\${i}\\n\`).join(""), { dialect: process.argv[3] });
       for (let i = 0; i < 1000; i++) document.set(\`KEY_\${i}\`, \`new\${i}\`);`,
    );
    for (const dialect of ["kv", "dotenv"]) {
      const [ours, theirs] = [root, release].map((from) =>
        timer([setter, pathToFileURL(join(from, "dist/lib/index.js")), dialect], 0),
      );
      compareRuns(`1,000 set calls on 1,000 keys, ${dialect}`, ours, theirs, 0.1, 1);
    }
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
    const grow = (name, extension, make, flags, lines) => {
      const [small, large] = [lines / 10, lines].map((count) => {
        const text = make(count);
        return median([0, 1, 2].map(() => run([command, write(`grow.${extension}`, text), ...flags], 0).ms));
      });
      print(name, `${small.toFixed(0)} ms, then ${large.toFixed(0)} ms`, large / small, 12, "x");
    };
    for (const [extension, sample] of Object.entries(SAMPLES))
      grow(`ten times the .${extension}, every rule on`, extension, sample, allRules, 1e6);
    grow("ten times the lines to --fix", "env", (count) => SAMPLES.env(count).replaceAll("=", " = "), ["--fix"], 5e5);
    grow(
      "ten times the lines to --unsafe-fixes",
      "kv",
      (count) => SAMPLES.kv(count).replaceAll("=", ": "),
      ["--unsafe-fixes"],
      5e5,
    );
  },

  format() {
    const kdl = write(
      "format.mjs",
      `import { format, parse } from ${moduleAt("@bgotink/kdl/index.js")}; import fs from "fs"; format(parse(fs.readFileSync("nodes.kdl", "utf8")));`,
    );
    const nodes = write("nodes.kdl", untidy("kdl", 3e5));
    compare("fmt of 100,000 KDL nodes", ["fmt", "--check", nodes], [kdl], 1, 3, 1);
    compare("convert of 100,000 KDL nodes", ["convert", "--to", "kdl1", "--check", nodes], [kdl], 1, 3, 1);

    const grow = (name, args, extension, make, size) => {
      const [small, large] = [size / 10, size].map((count) => {
        const text = make(count);
        return median([0, 1, 2].map(() => run([command, ...args, write(`grow.${extension}`, text)], 0).ms));
      });
      print(`ten times the ${name}`, `${small.toFixed(0)} ms, then ${large.toFixed(0)} ms`, large / small, 12, "x");
    };
    for (const extension of ["kdl", "env"])
      grow(`.${extension} to fmt`, ["fmt"], extension, (count) => untidy(extension, count), 3e5);
    grow("nodes to convert", ["convert", "--to", "kdl1"], "kdl", SAMPLES.kdl, 3e5);
    grow("nodes, `a >> a >> a >> b`", ["query", "a >> a >> a >> b"], "kdl", towers, 2e5);
    grow("siblings, `a ++ a ++ b`", ["query", "a ++ a ++ b"], "kdl", (count) => `${"a\n".repeat(count)}b\n`, 2e5);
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
    measure("a --fix a line, .env", ["--fix"], "padded.env", SAMPLES.env(1e6).replaceAll("=", " = "));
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
