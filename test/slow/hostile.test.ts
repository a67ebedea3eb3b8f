import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { HOSTILE, HOSTILE_RUNS, LOADER_GROUPS } from "../../scripts/hostile-inputs.mjs";
import { COMMAND, ENV, project } from "../support/index.js";
import { everyLoader } from "../support/random.js";
import * as api from "../support/subject.js";

// How long these take is for the benchmark to show. Here they must end, in a small heap, with a short report.
test.each(HOSTILE)("%s (.%s)", (_, extension, make, status) => {
  const result = project({ [`a.${extension}`]: make() }).exec(process.execPath, ["--max-old-space-size=256", COMMAND]);
  expect([result.status, result.stderr]).toEqual([status, ""]);
  expect(result.stdout).toMatch(/^Checked 1 file: \d+ (?:error|warning)/m);
  expect(result.stdout.length).toBeLessThan(60_000);
});

test.each(HOSTILE_RUNS)("%s", (_, make, args, status) => {
  const { exec } = project({ ".git/HEAD": "", ...make() });
  const result = exec(process.execPath, ["--max-old-space-size=256", COMMAND, ...args], { timeout: 50_000 });
  expect([status].flat()).toContain(result.status);
  const output = result.stdout + result.stderr;
  expect(output).not.toContain("a bug in voll-lint");
  expect(output.length).toBeLessThan(100_000);
});

test("the hostile inputs meet every loader, at every version", () => {
  expect(LOADER_GROUPS.join().split(",").sort()).toEqual(everyLoader(api).sort());
});

test("a machine format streams more findings than one pass holds, each once and in order", () => {
  const { exec } = project({ "a.kv": "A=1 \n".repeat(300_000) });
  const lines = exec(process.execPath, ["--max-old-space-size=128", COMMAND, "--format", "short"])
    .stdout.trimEnd()
    .split("\n");
  expect(lines).toHaveLength(599_999);
  expect(
    lines.findIndex((line, index) => !line.startsWith(`a.kv:${((index + 1) >> 1) + 1}:${index % 2 ? 1 : 4}:`)),
  ).toBe(-1);
});

function start(format) {
  const { folder } = project({ "a.kv": "oops\n".repeat(20_000) });
  const child = spawn(process.execPath, [COMMAND, "--format", format], { cwd: folder, env: ENV });
  const errors = child.stderr.toArray();
  return { child, ended: once(child, "close").then(async ([status]) => [status, (await errors).join("")]) };
}

test("a closed pipe ends quietly", async () => {
  const { child, ended } = start("short");
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toEqual([1, ""]);
});

test("a slow reader loses no output", async () => {
  const { child, ended } = start("json");
  await sleep(500);
  const text = Buffer.concat(await child.stdout.toArray()).toString();
  expect([JSON.parse(text).diagnostics.length, await ended]).toEqual([20_000, [1, ""]]);
});
