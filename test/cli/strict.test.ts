import { expect, test } from "vitest";
import { editor } from "../lsp/editor.js";
import { blockOf, quickProject, ROOT } from "../support/index.js";

const LARAVEL = { "composer.json": '{"require":{"laravel/framework":"^11"}}', ".env": "APP_NAME=My App\n" };

test("the summary names each refused file and `--strict`, as the docs show", async () => {
  const { status, stdout } = await quickProject(LARAVEL).run([]);
  expect([status, stdout.slice(stdout.indexOf("Checked"))]).toEqual([0, blockOf("docs/command.md", "text", "refuses")]);
  const two = await quickProject({ ...LARAVEL, ".env.testing": "A=b c\nB=c d\n", ".env.production": "A=1\nA=2\n" }).run(
    [],
  );
  expect(two.stdout.match(/^Laravel refuses .*|--strict/gm)).toEqual([
    "Laravel refuses .env.",
    "Laravel refuses .env.testing.",
    "--strict",
  ]);
});

test.each([
  [["--strict"], {}],
  [["--loader", "laravel"], {}],
  [[], { "voll-lint.voll": "strict = true\n" }],
  [[], { "voll-lint.voll": "overrides.a.files = .env\noverrides.a.strict = true\n" }],
])("with %j and %j, a refused file fails the run", async (args, files) => {
  const { status, stdout } = await quickProject({ ...LARAVEL, ...files }).run(args);
  expect([status, stdout.split("\n").at(-2)]).toEqual([1, "Laravel refuses .env."]);
});

const web = (line) => `services:\n  web:\n    image: x\n    ${line}\n`;

test.each([
  ["Docker Compose", "compose.yaml:4 missing-file", { "compose.yaml": web("env_file: web.env") }],
  ["Docker Compose", "compose.yaml:4 bad-substitution", { "compose.yaml": web("user: ${NAME:root}") }],
  ["niri", "niri.kdl:3 duplicate-key", { "niri.kdl": "binds {\n  Mod+Q { a; }\n  Mod+Q { b; }\n}\n" }],
  ["niri", "niri.kdl:1 missing-file", { "niri.kdl": 'include "gone.kdl"\n' }],
  ["zellij", "zellij.kdl:1 kdl-version", { "zellij.kdl": "a #true\n" }],
  [
    "kustomize",
    "a.env:2 duplicate-key",
    { "kustomization.yaml": "configMapGenerator:\n- envs: [a.env]\n", "a.env": "A=1\nA=2\n" },
  ],
])("what %s refuses, %s, is named in the summary and fails a strict run", async (program, finding, files) => {
  const made = quickProject(files);
  const { status, stdout } = await made.run([]);
  expect([status, await made.list(), (await made.run(["--strict"])).status]).toEqual([0, [finding], 1]);
  expect(stdout).toMatch(new RegExp(`^${program} refuses ${finding.split(":")[0]}\\.\\n.*--strict`, "m"));
});

test("a repeated key that kubectl refuses hides no other finding of its lines", async () => {
  const made = quickProject({ ".env": "A=1 # one\nA=2\n" });
  expect(await made.list(["--loader", "kubectl"])).toEqual([".env:1 inline-comment", ".env:2 duplicate-key"]);
  expect((await made.run(["--loader", "kubectl"])).status).toBe(1);
});

test("a refusal that is silenced or mended is not named, and a format for machines stays as it is", async () => {
  const { run } = quickProject({ ...LARAVEL, ".env.testing": "# voll-lint disable-next-line\nA=b c\n" });
  expect((await run([".env.testing"])).stdout).toBe("Checked 1 file: no problems.\n");
  const short = await run(["--format", "short"]);
  expect([short.stdout.split("\n").length, short.stderr]).toEqual([
    2,
    expect.stringMatching(/refuses \.env\.\n.*--strict/),
  ]);
  expect((await run(["--unsafe-fixes"])).stdout).not.toContain("refuses");
});

test("the action fails on a refused file with the flags of the docs, and its job summary names the file", () => {
  const { exec, path, read } = quickProject({ ...LARAVEL, summary: "" });
  const act = (INPUT_ARGS) =>
    exec(process.execPath, [`${ROOT}/scripts/action.mjs`], {
      env: { INPUT_ARGS, GITHUB_STEP_SUMMARY: path("summary") },
    });
  expect(act("").status).toBe(0);
  expect(read("summary")).toMatch(/Laravel refuses \.env\. .*--strict/);
  expect(act(/args: (.*)/.exec(blockOf("docs/ci.md", "yaml", "uses:"))[1]).status).toBe(1);
});

test("the editor shows a refusal as an error under the setting", async () => {
  const { client } = await editor({ ...LARAVEL, "voll-lint.voll": "strict = true\n" });
  expect(client.diagnostics.get(await client.open(".env", LARAVEL[".env"]))).toMatchObject([{ severity: 1 }]);
});

test("the report says once that no reader is known for the files with findings", async () => {
  const { run } = quickProject({ "a.env": "A=1\nA=2\n", "b.env": "A = 1\n", "c.env": "A=1\n", "d.kv": "oops\n" });
  expect((await run([])).stdout.match(/No reader is known[^]*?--loader/g)).toEqual([
    expect.stringContaining("a.env and b.env."),
  ]);
  for (const args of [
    ["c.env", "d.kv"],
    ["--loader", "node"],
    ["--loader", "none"],
    ["--format", "short"],
  ]) {
    const { stdout, stderr } = await run(args);
    expect(stdout + stderr).not.toContain("No reader");
  }
});
