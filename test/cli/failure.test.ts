import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, project } from "../support/index.js";

const FILES = { "good.kv": "A=1\n", "broken/voll-lint.voll": "rules.bom = eror\n", "broken/a.kv": "A=1\n" };
const hasFullDevice = existsSync("/dev/full");

test.each([
  [["--bogus"], "unknown option"],
  [["--width", "5"], "is not a value"],
  [["--width"], "is not a value"],
  [["chekc"], "no command or file"],
  [["--rule", "nope=off"], "nope"],
  [["good.kv", "--example", "absent.kv"], "absent.kv"],
  [["good.kv", "broken"], "eror"],
  [["good.kv", "absent.kv"], "absent.kv"],
])("%j looks failed on GitHub and in SARIF", (args, reason) => {
  const { run, read, path } = project({ ...FILES, out: '{"version":1,"diagnostics":[]}' });
  const github = run([...args, "--ascii"], { env: { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: path("step") } });
  expect(github.stdout).toMatch(new RegExp(`^::error title=voll-lint failed.*${reason}`, "m"));
  expect(read("step")).toMatch(new RegExp(`the run failed[^]*${reason}`));
  expect(github.stdout + read("step")).not.toContain("no problems");

  const sarif = run([...args, "--format", "sarif", "--output", "out"]);
  expect([github.status, sarif.status]).toEqual([2, 2]);
  expect(JSON.parse(read("out")).runs[0].invocations).toMatchObject([
    {
      executionSuccessful: false,
      toolExecutionNotifications: [{ level: "error", message: { text: expect.stringContaining(reason) } }],
    },
  ]);
});

test("JSON has the failures, with their places, and no such field after a whole run", () => {
  const { json } = project(FILES);
  expect(json()).toMatchObject({ version: 1, failures: [{ file: "broken/voll-lint.voll", start: { line: 1 } }] });
  expect(json(["--bogus"]).failures).toMatchObject([{ message: "unknown option `--bogus`" }]);
  expect(Object.keys(json(["good.kv"]))).toEqual(["version", "diagnostics", "summary"]);
});

test.each(["fancy", "narrated", "frame"])("%s says that the run failed", (format) => {
  expect(project(FILES).run(["--format", format]).stdout).toContain("Checked 1 file, but the run failed.\n");
});

test.runIf(hasFullDevice)("a report that cannot be written fails the run in the others", () => {
  const { run, exec, read, path } = project(FILES);
  const env = { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: path("step") };
  for (const [output, summary] of [
    ["/dev/full", "step"],
    ["no/folder", "step"],
    ["out", "no/folder"],
  ]) {
    const { status, stdout } = run(["good.kv", "--output", output], {
      env: { ...env, GITHUB_STEP_SUMMARY: path(summary) },
    });
    expect([status, stdout]).toEqual([2, expect.stringContaining("::error title=voll-lint failed::cannot write")]);
    expect(stdout + read("step")).not.toContain("no problems");
  }
  exec("sh", ["-c", '"$0" "$1" good.kv --format json --output out > /dev/full', process.execPath, COMMAND]);
  expect(JSON.parse(read("out")).failures).toMatchObject([{ message: expect.stringContaining("standard output") }]);
});
