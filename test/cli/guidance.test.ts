import { expect, test } from "vitest";
import { lint } from "../../src/api/index.js";
import { editor } from "../lsp/editor.js";
import { quickProject } from "../support/index.js";

test.each([
  [["fix"], "voll-lint --fix"],
  [["init"], "no set-up is needed"],
  [["version"], "--version"],
  [["-v"], "--version"],
  [["--ignore", "L.1"], "--rule NAME=off"],
  [["--select=L.1"], "--rule NAME=warn"],
  [["**/*.env"], "expands no glob"],
])("%j is answered with what to type", async (args, advice) => {
  expect(await quickProject().run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
});

test.each([[[]], [["fmt", "--diff"]], [["explain", "L.1"]], [["loaders", ".env"]], [["get", "B", "gone.env"]]])(
  "%j takes --no-color",
  async (args) => {
    const { stdout, stderr } = await quickProject({ ".env": "A=1\n\n\nA=2\n" }).run([...args, "--no-color"], {
      env: { FORCE_COLOR: "1" },
    });
    expect(stdout + stderr).toMatch(/A|gone/);
    expect(stdout + stderr).not.toMatch(/\x1b|unknown option/);
  },
);

test("each way that `explain` gives turns the rule off, and the help names the same", async () => {
  const { run } = quickProject();
  const ways = (text) => [/# voll-lint \S+ \S+/, /--rule \S+=off/, /rules\.\S+ = off/].map((way) => way.exec(text)[0]);
  const [comment, flag, setting] = ways((await run(["explain", "L.1"])).stdout);
  expect(ways((await run(["--help"])).stdout)).toEqual(
    [comment, flag, setting].map((way) => way.replace("duplicate-key", "RULE")),
  );
  const folder = quickProject({
    "a.env": `A=1\n${comment}\nA=2\n`,
    "b.env": "A=1\nA=2\n",
    "c/voll-lint.voll": `${setting}\n`,
    "c/.env": "A=1\nA=2\n",
  });
  expect([await folder.list(), await folder.list(flag.split(" ").concat("b.env"))]).toEqual([
    ["b.env:2 duplicate-key"],
    [],
  ]);
});

test("a long report ends with a count for each rule", async () => {
  const { run } = quickProject({ "a.kv": "A=1\n".repeat(4), "b.kv": "oops\n".repeat(120) });
  expect((await run([])).stdout).toMatch(
    /\n {2}120 {2}missing-operator \(B\.5\)\n {4}3 {2}duplicate-key \(L\.1\)\n.*\n\nChecked 2/,
  );
  expect((await run(["a.kv"])).stdout).not.toContain("by rule");
  expect((await run(["--format", "short"])).stdout).not.toContain("by rule");
});

test.each([[[]], [["app/.env"]], [["fmt"]]])("%j says once that a hidden configuration is not used", async (args) => {
  const { stdout, stderr } = await quickProject({ ".voll-lint.voll": "exclude = app\n", "app/.env": "A=1\n" }).run(
    args,
  );
  expect((stdout + stderr).match(/\.voll-lint\.voll is not used/g)).toHaveLength(1);
});

test.each([
  ["disable-file duplicate-key", "disable"],
  ["disable-all", "disable"],
  ["ignore-file", "disable"],
  ["off", "disable"],
  ["disabled duplicate-key", "disable"],
  ["disable:duplicate-key", "disable"],
  ["disable-next duplicate-key", "disable-next-line"],
  ["disable-line", "disable-next-line"],
  ["allow L.1", "disable-next-line"],
  ["duplicate-key", "disable-next-line"],
  ["enable-all", "enable"],
  ["on", "enable"],
  ["checks this file", undefined],
  ["disables nothing here", undefined],
  ["on every commit", undefined],
])("`# voll-lint %s` is taken for %s", (comment, verb) => {
  const helps = lint(`# voll-lint ${comment}\n`).diagnostics.map(({ help }) => help);
  expect(helps).toEqual(verb ? [`did you mean \`${verb}\`?`] : []);
});

test("the editor hears why a file is not formatted", async () => {
  const { ask, client } = await editor();
  const options = { options: { tabSize: 2, insertSpaces: true } };
  expect(await ask("formatting", "a.kv", "A=1\n", options)).toEqual([]);
  expect(await ask("formatting", "b.kv", " A=1\nhost: db\n", options)).toEqual([]);
  expect(client.messages).toEqual([
    "voll-lint did not format b.kv, because of an error on line 2: `:` does not assign in Kv",
  ]);
});
