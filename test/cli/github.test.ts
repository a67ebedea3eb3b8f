import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { blockOf, project, ROOT } from "../support/index.js";

const env = { GITHUB_ACTIONS: "true" };

/** The lines that GitHub's runner would take for commands. */
const commandsIn = (text) =>
  text.split(/\r\n|\r|\n/).filter((line) => line.trimStart().startsWith("::") || line.includes("##["));

test("on GitHub, commands stand beside the readable report, with paths from the repository's root", () => {
  const { run } = project({ ".git/HEAD": "", "sub/a.kv": "a-b=1\n" });
  const { stdout } = run([], { cwd: "sub", env });
  expect(stdout).toContain("╭─[a.kv:1:2]");
  expect(commandsIn(stdout)).toEqual([expect.stringContaining("file=sub/a.kv,line=1,endLine=1,col=2,endColumn=2::")]);
  expect(run(["--format", "github"], { cwd: "sub" }).stdout).toBe(stdout);
  expect(commandsIn(run(["--format", "fancy"], { env }).stdout)).toEqual([]);
  expect(JSON.parse(run(["--format", "gitlab"], { cwd: "sub" }).stdout)[0].location.path).toBe("sub/a.kv");
});

test.each(["fancy", "narrated", "frame", "short", "json", "github", "sarif", "gitlab"])(
  "no name or content starts a runner command in %s",
  (format) => {
    const text =
      "::stop-commands::x\n##[error]x\n A=##[group] \r::add-mask::x\n# ##[warning]\nx ::error::y ::error::y ::error::y\n";
    const { run } = project({ "::error::a.kv": text, "##[error]b\n::error::c.kv": text });
    const { stdout, stderr } = run([".", "::absent::", "--format", format, "--width", "20"]);
    const foreign = commandsIn(stdout + stderr).filter(
      (line) => !(format === "github" && /^::error title=(?:B\.\d [^:]+|voll-lint failed)::(?!.*##\[)/.test(line)),
    );
    expect(foreign).toEqual([]);
    expect(stdout.length).toBeGreaterThan(200);
  },
);

test("the step summary is appended to, escaped, and kept within 1 MiB", () => {
  const { run, read, path } = project({
    "a.kv": "<img>|[x](y)=1\n",
    "b.kv": "oops\n".repeat(20_000),
    summary: "earlier\n".repeat(1000),
  });
  run([], { env: { ...env, GITHUB_STEP_SUMMARY: path("summary") } });
  expect(read("summary")).toMatch(
    /^earlier\n[^]*\| error \| a\.kv:1:1 \| B\.6 invalid-key \| <code>&#60;img&#62;&#124;&#91;x&#93;\(y\)<\/code>/,
  );
  expect(read("summary")).toMatch(/\d+ more findings did not fit here.* 20001 errors/);
  expect(statSync(path("summary")).size).toBeLessThanOrEqual(1024 * 1024);
});

test("the action's script runs with its inputs as data", () => {
  const script = /run: \|\n((?: {8}.*\n)+)/.exec(project().exec("cat", [`${ROOT}/action.yml`]).stdout)[1];
  const { exec } = project({ "my dir/a.kv": "A=1\nA=2\n", "$(touch x).kv": "oops\n", "other.kv": "oops\n" });
  const inputs = { GITHUB_ACTION_PATH: ROOT, INPUT_PATHS: "my dir\n$(touch x).kv\n", INPUT_ARGS: "--rule L.1=error" };
  const { status, stdout } = exec("bash", ["-eo", "pipefail", "-c", script], { env: inputs });
  expect([status, commandsIn(stdout).map((line) => /^::error .*file=([^,]*)/.exec(line)[1])]).toEqual([
    1,
    ["my dir/a.kv", "$(touch x).kv"],
  ]);
  const withArgs = (INPUT_ARGS) =>
    exec("bash", ["-eo", "pipefail", "-c", script], { env: { ...env, ...inputs, INPUT_PATHS: "", INPUT_ARGS } });
  expect(withArgs(`--exclude 'oth*.kv' --exclude="my dir"\n--exclude $(touch\\ x).kv`).stderr).toContain(
    "No files to check",
  );
  expect(withArgs("--exclude 'open")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^::error .*never closed/m),
  });
  expect(blockOf("docs/ci.md", "yaml", "uses:")).toMatch(/paths:[^]*args:/);
});
