import { expect, test } from "vitest";
import { quickProject } from "../support/index.js";

const KIVY = "<Root>:\n    Label:\n        text: 'a'\n";

test("fmt writes what it can, and leaves the rest alone", async () => {
  const { run, read } = quickProject({
    "a.kdl": "a{\nb\n}",
    "bad.kv": " a-b=1\n",
    "layout.kv": KIVY,
    "skipped/a.kv": " A=1\n",
    "voll-lint.voll": "format.indent=tab\nrules.invalid-key=off\n",
  });
  expect(await run(["fmt", "--check", "a.kdl"])).toMatchObject({ status: 1, stdout: "a.kdl\n" });
  const { status, stderr } = await run(["fmt", "--exclude", "skipped"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/bad\.kv[^]*1 of 3 files reformatted/)]);
  expect(["a.kdl", "bad.kv", "layout.kv", "skipped/a.kv"].map(read)).toEqual([
    "a {\n\tb\n}\n",
    " a-b=1\n",
    KIVY,
    " A=1\n",
  ]);
  expect(await run(["fmt", "--check", "a.kdl"])).toMatchObject({ status: 0, stdout: "" });
});

test("fmt --diff masks secrets and writes nothing", async () => {
  const text = " API_TOKEN=s3cr3tvalue\n";
  const { run, read } = quickProject({ ".env": text });
  const { status, stdout } = await run(["fmt", "--diff"]);
  expect([status, stdout.includes("+API_TOKEN="), stdout.includes("s3cr3t"), read(".env")]).toEqual([
    1,
    true,
    false,
    text,
  ]);
  expect((await run(["fmt", "--diff", "--show-secrets"])).stdout).toContain("+API_TOKEN=s3cr3tvalue");
});

test("standard input goes to standard output, with errors too", async () => {
  const { run } = quickProject();
  const args = ["fmt", "--indent", "2", "--stdin-filename", "a.kdl"];
  expect(await run(args, { input: "a {\nb\n}" })).toMatchObject({ status: 0, stdout: "a {\n  b\n}\n", stderr: "" });
  expect(await run(args, { input: " a {\n" })).toMatchObject({ status: 1, stdout: " a {\n" });
  expect(await run(["convert", "--to", "kdl2", "-"], { input: "a true\n" })).toMatchObject({
    status: 0,
    stdout: "a #true\n",
  });
});

test("a file of unknown type needs a dialect, and a hook skips it", async () => {
  const { run, read } = quickProject({ notes: " A=1\n", fmt: "A=1\n", "-x.kv": " A=1\n" });
  expect(await run(["--run", "fmt", "notes"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--dialect"),
  });
  expect((await run(["--run", "fmt", "--hook", "notes", "-x.kv"])).status).toBe(0);
  expect((await run(["fmt", "notes"])).stderr).toContain("--run fmt");
  expect([read("notes"), read("-x.kv")]).toEqual([" A=1\n", "A=1\n"]);
});

test("convert takes only KDL, and minds who reads it", async () => {
  const { run, read } = quickProject({
    "a.kdl": "a true\n",
    "old.conf": "a true\n",
    ".env": "A=true\n",
    "zellij/config.kdl": "a true\n",
    "voll-lint.voll": "overrides.old.files=*.conf\noverrides.old.dialect=kdl1\n",
  });
  for (const count of [2, 0]) {
    const { status, stderr } = await run(["convert", "--to", "kdl2"]);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(`to kdl2[^]*zellij cannot read[^]*${count} of 3 files`),
    ]);
  }
  expect(["a.kdl", "old.conf", "zellij/config.kdl"].map(read)).toEqual(["a #true\n", "a #true\n", "a true\n"]);
  expect((await run(["convert", "--to", "kdl2", ".env"])).status).toBe(2);
  expect((await run(["convert", "--to", "kdl2", "--dialect", "kdl1", "zellij"])).status).toBe(0);
  expect(read("zellij/config.kdl")).toBe("a #true\n");
});

test("query prints nodes as written, or as JSON", async () => {
  const { run } = quickProject({
    "a.kdl": 'a {\n  b  token="s3cr3t" {\n    c "x\n  y" // d\n  }\n  e 9007199254740993\n}\n',
    "a.kv": "A=1\n",
  });
  expect(await run(["query", "a > b", "a.kdl"])).toMatchObject({
    status: 0,
    stdout: 'b  token="s3cr3t" {\n  c "x\n  y" // d\n}\n',
  });
  expect((await run(["query", "--json", "e", "a.kdl"])).stdout.replace(/\s/g, "")).toBe(
    '[{"name":"e","arguments":[9007199254740993],"properties":{},"children":[]}]',
  );
  expect(await run(["query", "z", "a.kdl"])).toMatchObject({ status: 1, stdout: "" });
  expect(await run(["query", "a b", "a.kdl"])).toMatchObject({ status: 2, stderr: expect.stringContaining("a >> b") });
  expect(await run(["query", "A", "a.kv"])).toMatchObject({ status: 2, stderr: expect.stringContaining("only KDL") });
});
