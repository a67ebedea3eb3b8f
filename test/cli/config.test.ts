import { expect, test } from "vitest";
import { blockOf, quickProject } from "../support/index.js";

const REPEAT = "a=1\na=2\n";

test("the nearest configuration sets levels, options, excludes, dialects and overrides", async () => {
  const files = quickProject({
    "voll-lint.voll": [
      "rules.L.1 = error",
      'rules.key-case = "warn"',
      "options.key-case.style = lower",
      "exclude = vendor/, *.{gen,old}.kv",
      "exclude = /top.kv",
      "dialects.dotenv = conf/*.conf",
      "overrides.old.files = legacy/**",
      "overrides.old.rules.duplicate-key = off",
      "overrides.old.dialect = voll\n",
    ].join("\n"),
    "a.kv": `${REPEAT}B=1\n`,
    "top.kv": REPEAT,
    "x/top.kv": REPEAT,
    "x/a.gen.kv": REPEAT,
    "x/vendor/a.kv": REPEAT,
    "conf/app.conf": "a=b#c\n",
    "legacy/a.kv": `${REPEAT}a-b=1\n`,
    "own/voll-lint.voll": "",
    "own/a.kv": `${REPEAT}B=1\n`,
  });
  const levels = async (args, options) =>
    (await files.json(args, options)).diagnostics.map(({ file, name, severity }) => `${file} ${name} ${severity}`);
  expect((await levels([])).filter((line) => !line.startsWith("voll-lint.voll"))).toEqual([
    "a.kv duplicate-key error",
    "a.kv key-case warning",
    "conf/app.conf ambiguous-hash warning",
    "own/a.kv duplicate-key warning",
    "x/top.kv duplicate-key error",
  ]);
  expect(await levels(["top.kv"], { cwd: "x" })).toEqual(["top.kv duplicate-key error"]);
  expect(await levels(["top.kv", "x/vendor/a.kv"])).toEqual([]);
  expect(await levels(["legacy/a.kv", "--rule", "duplicate-key=warn"])).toEqual(["legacy/a.kv duplicate-key warning"]);
  expect(await levels(["a.kv", "--no-config"])).toEqual(["a.kv duplicate-key warning"]);
  expect(await levels(["own/a.kv", "--config", "voll-lint.voll", "--quiet"])).toEqual(["own/a.kv duplicate-key error"]);
  expect(await files.run(["-", "--stdin-filename", "top.kv", "--fix"], { input: "A=1" })).toMatchObject({
    status: 0,
    stdout: "A=1",
  });
});

test("the example setting is for files of its own dialect, from the configuration's folder", async () => {
  const files = quickProject({
    "voll-lint.voll": "example = .env.example\r\n",
    ".env.example": "A=\n",
    "sub/.env": "B=1\nA=1\n",
    "sub/a.kv": "C=1\n",
  });
  expect(await files.list([], { cwd: "sub" })).toEqual([".env:1 undocumented-key"]);
});

test("the configuration in the docs is valid", async () => {
  const files = quickProject({ "voll-lint.voll": blockOf("docs/configuration.md", "ini"), ".env.example": "" });
  expect(await files.run([])).toMatchObject({ status: 0, stderr: "", stdout: "Checked 2 files: no problems.\n" });
});

test.each([
  ["rule.bom = off", 1, "did you mean `rules`?"],
  ["key-order = warn", 1, "did you mean `rules.key-order`?"],
  ["rules.duplicat-key = off", 7, "did you mean `duplicate-key`?"],
  ["rules.bom = eror", 13, "did you mean `error`?"],
  ["rules.bom = off # why", 13, "line of its own"],
  ["rules.bom: off", 1, "write `rules.bom=off`"],
  ["options.key-case.stile = lower", 18, "did you mean `style`?"],
  ["options.key-case.constructor = x", 18, "use `style`"],
  ["options.key-case.style = camel", 26, "`upper` or `lower`"],
  ["dialects.dotnev = *.conf", 10, "did you mean `dotenv`?"],
  ["dialects.dotenv =", 18, "no glob"],
  ['exclude = ["a", "b"]', 11, "no brackets"],
  ["overrides.x.rules.bom = off", 11, "overrides.x.files"],
  ["overrides.x = a", 1, "not a whole setting"],
])("the mistake %j gets a diagnostic", async (line, column, text) => {
  const { run, read } = quickProject({ "voll-lint.voll": `# settings\n${line}\n`, "a.kv": "A=1", "b.kv": "" });
  const { status, stderr } = await run(["a.kv", "b.kv", "--fix"]);
  expect([status, read("a.kv"), stderr.match(/╭─\[.*\]/g)]).toEqual([2, "A=1", [`╭─[voll-lint.voll:2:${column}]`]]);
  expect(stderr).toContain(text);
});
