import { truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { COMMAND, quickProject } from "../support/index.js";

const FILES = { "good.kv": "A=1\n", "bad.kv": "a-b=1\n", "warn.kv": "A=1\nA=2\n" };

test.each([
  [["good.kv"], 0],
  [["check", "bad.kv"], 1],
  [["warn.kv"], 0],
  [["warn.kv", "--max-warnings", "1"], 0],
  [["warn.kv", "--max-warnings", "0", "--quiet"], 1],
  [["warn.kv", "--rule", "l.1=error"], 1],
  [["bad.kv", "--rule", "Invalid-Key=warn"], 0],
  [["--exclude", "bad.*"], 0],
])("%j exits with %i", async (args, status) => {
  expect((await quickProject(FILES).run(args)).status).toBe(status);
});

test.each([
  [["absent.kv"], "no such file"],
  [["--rule", "duplicat-key=off"], "did you mean `duplicate-key`?"],
  [["--rule", "bom"], "gives no level"],
  [["--rule", "bom=eror"], "did you mean `error`?"],
  [["--format", "jsn"], "did you mean `json`?"],
  [["--fromat", "json"], "did you mean `--format`?"],
  [["--width", "5"], "from 20"],
  [["--context"], "argument missing"],
  [["--config", "absent.voll"], "absent.voll"],
  [["--example", "absent.kv"], "absent.kv"],
  [["--output", "no/such/folder"], "cannot write"],
  [["--output", "good.kv"], "would overwrite"],
  [["--fix", "-", "good.kv"], "standard input"],
  [["explain", "B.66"], "did you mean `B.6`?"],
  [["chekc"], "did you mean `check`?"],
  [["help", "nope"], "no such command"],
  [["--config", "."], "cannot read `.`"],
  [["get", "A"], "missing required argument"],
])("%j is trouble with the run", async (args, text) => {
  const { run, read } = quickProject(FILES);
  const { status, stdout, stderr } = await run(args);
  expect([status, stdout, read("good.kv")]).toEqual([2, "", "A=1\n"]);
  expect(stderr).toContain(text);
  expect(stderr).toMatch(/^error\n {2}× /);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("one unreadable file does not stop the others", async () => {
  const { status, stdout, stderr } = await quickProject(FILES).run([
    "absent.kv",
    "bad.kv",
    "./bad.kv",
    "--format",
    "json",
  ]);
  expect([status, JSON.parse(stdout).summary]).toEqual([2, { files: 1, errors: 1, warnings: 0 }]);
  expect(stderr).toContain("absent.kv");
});

test("a file over 256 MiB is refused, with the limit", async () => {
  const { run, path } = quickProject({ "huge.kv": "" });
  truncateSync(path("huge.kv"), 256 * 2 ** 20 + 1);
  expect(await run([])).toMatchObject({ status: 2, stderr: expect.stringContaining("limit of 256 MiB") });
});

test("standard input is Kv unless a name or a dialect says otherwise", async () => {
  const files = quickProject({ unknown: "a.b=1\n" });
  const input = "a.b=1\n";
  expect(await files.list(["-", "unknown"], { input })).toEqual(["<stdin>:1 invalid-key", "unknown:1 invalid-key"]);
  expect(await files.list(["-", "--dialect", "voll"], { input })).toEqual([]);
  expect(await files.list(["-", "--stdin-filename", "x/.env"], { input: `${input}C=a#b\n` })).toEqual([
    "x/.env:2 ambiguous-hash",
  ]);
  expect((await files.json(["-"], { input: `A=${"1".repeat(200)}\n`.repeat(1000) })).summary.warnings).toBe(999);
});

test("readable formats show 100 findings a file, and machine formats all", async () => {
  const files = quickProject({ "a.kv": "oops\n".repeat(150) });
  const shown = async (...args) => (await files.run(args)).stdout.match(/\[B\.5\]/g).length;
  expect([
    await shown(),
    await shown("--max-diagnostics", "3"),
    await shown("--max-diagnostics", "0"),
    await shown("--format", "short"),
    (await files.list()).length,
  ]).toEqual([100, 3, 150, 150, 150]);
  expect((await files.run([])).stdout).toMatch(
    /50 more findings in a\.kv are not shown[^]*\n\nChecked 1 file: 150 errors\.\n$/,
  );
});

test("--exclude takes a full path too", async () => {
  const { run, path } = quickProject(FILES);
  expect((await run(["--exclude", path("bad.kv")])).stdout).toContain("Checked 2 files");
});

test("--quiet shows errors only", async () => {
  const files = quickProject(FILES);
  expect(await files.list(["--quiet"])).toEqual(["bad.kv:1 invalid-key"]);
  expect((await files.run(["--quiet", "warn.kv"])).stdout).toBe("");
});

test("--output writes the chosen format, and the terminal gets the readable one", async () => {
  const { run, read } = quickProject(FILES);
  expect((await run(["--format", "json", "--output", "report.json"])).stdout).toContain("╭─[bad.kv:1:2]");
  expect(JSON.parse(read("report.json")).summary).toEqual({ files: 3, errors: 1, warnings: 1 });
});

test.each([
  [[], {}, { color: false, boxes: true }],
  [[], { FORCE_COLOR: "1" }, { color: true, boxes: true }],
  [[], { FORCE_COLOR: "0" }, { color: false, boxes: true }],
  [["--color", "always"], { NO_COLOR: "1" }, { color: true, boxes: true }],
  [["--color", "never"], { FORCE_COLOR: "1" }, { color: false, boxes: true }],
  [[], { NO_GRAPHICS: "1", FORCE_COLOR: "1" }, { color: false, boxes: false }],
  [[], { NO_GRAPHICS: "0" }, { color: false, boxes: true }],
  [["--format", "fancy"], { NO_GRAPHICS: "1" }, { color: false, boxes: true }],
  [["--ascii"], {}, { color: false, boxes: false }],
])("%j with %j", async (args, env, expected) => {
  const { stdout } = await quickProject(FILES).run(["bad.kv", ...args], { env });
  expect({ color: stdout.includes("\x1b["), boxes: stdout.includes("╭") }).toEqual(expected);
});

test("help has examples and the flags, and explain lists and explains", async () => {
  const { run } = quickProject();
  for (const args of [["--help"], ["help"], ["check", "--help"]])
    expect(await run(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/--unsafe-fixes[^]*Examples:/) });
  expect((await run(["--version"])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect((await run(["explain"])).stdout).toMatch(/^L\.11 +key-order .*\(opt-in\)$/m);
  expect((await run(["explain", "b.6"])).stdout).toMatch(
    /^B\.6 invalid-key\n[^]*db-host=localhost[^]*db_host=localhost/,
  );
});

test("checking Kv loads no other parser and no library of another command", () => {
  const probe = `const fs = require("fs");
    process.on("exit", () => fs.writeFileSync("loaded", [...require(process.argv[1]).keys()].map((path) => fs.readFileSync(path)).join()));`;
  const { exec, read } = quickProject({ ...FILES, "a.kdl": "a\n", "probe.cjs": probe });
  function loaded(file) {
    exec(process.execPath, ["-r", "./probe.cjs", COMMAND, file]);
    return read("loaded").match(/enough faults|0o\[0-7\]|format\|version|publishDiagnostics/g);
  }
  expect(loaded("bad.kv")).toBeNull();
  expect(loaded("a.kdl")).toContain("enough faults");
});

describe("--example", () => {
  const example = "HOST=\nDATABASE_URL=\nPORT=\n# OPTIONAL=1\nWORKER_1=\n";

  test("finds missing, undocumented and misspelled keys, with a label in each file", async () => {
    const { json, run } = quickProject({
      ".env": "HOST=a\nDATABSE_URL=b\nOPTIONAL=2\nWORKER_2=x\n",
      ".env.example": example,
      "other.kv": "A=1\n",
    });
    const { diagnostics } = await json(["--example", ".env.example"]);
    expect(
      diagnostics.map(({ name, start, labels }) => [name, start.line, labels[1].file, labels[1].start.line]),
    ).toEqual([
      ["missing-key", 2, ".env.example", 2],
      ["undocumented-key", 4, ".env.example", 5],
      ["missing-key", 4, ".env.example", 3],
      ["missing-key", 4, ".env.example", 5],
    ]);
    expect(diagnostics[0].help).toBe("did you mean `DATABASE_URL`?");
    expect((await run([".env", "--example", ".env.example"])).stdout).toMatch(
      /╭─\[\.env:2:1\][^]*╭─\[\.env\.example:2:1\]/,
    );
  });

  test("serves every flat dialect, and does not miss a key on a broken line", async () => {
    const files = quickProject({
      "a.ecf": "format 1\nmy key: bare\n",
      "all.ecf": "format 1\nmy key: 1\nother: 2\n",
      "a.kv": "HOST=x\n",
      ".env.example": "HOST=\nB=\n",
    });
    expect(await files.list(["a.ecf", "--example", "all.ecf"])).toEqual([
      "a.ecf:2 invalid-value",
      "a.ecf:2 missing-key",
    ]);
    expect(await files.list(["a.kv", "--example", ".env.example"])).toEqual(["a.kv:1 missing-key"]);
  });
});
