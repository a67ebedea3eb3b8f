import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, project } from "../support/index.js";

/** A copy of the build, whose time stamps are all new. A run gives its report, and whether it used the bytecode. */
function withCopy() {
  const { path, exec } = project({ "a.kv": "A=1\n" });
  cpSync(dirname(COMMAND), path("dist"), { recursive: true });
  writeFileSync(
    path("probe.cjs"),
    'const [main] = require("./dist/voll-lint.cjs").values(); console.log(main.script.cachedDataRejected === false);',
  );
  const saved = readdirSync(path("dist/cli")).find((name) => /^main.*bytecode$/.test(name));
  return {
    path,
    saved: saved && path(`dist/cli/${saved}`),
    run: () => exec(process.execPath, ["probe.cjs", "a.kv"]).stdout,
  };
}

test("a copy starts from bytecode, until its source is edited", () => {
  const { path, run } = withCopy();
  expect(run()).toBe("true\nChecked 1 file: no problems.\n");
  const main = path("dist/cli/main.cjs");
  writeFileSync(main, readFileSync(main, "utf8").replace("no problems", "NO PROBLEMS"));
  expect(run()).toBe("false\nChecked 1 file: NO PROBLEMS.\n");
});

test("damaged bytecode is passed over", () => {
  const { saved, run } = withCopy();
  const whole = readFileSync(saved);
  const flipped = (at) => whole.map((byte, index) => (index === at ? byte ^ 4 : byte));
  const replaced = Buffer.from(whole.toString("latin1").replaceAll("no problems", "NO PROBLEMS"), "latin1");
  for (const damaged of [
    "",
    whole.subarray(0, 100_000),
    flipped(5),
    flipped(50_000),
    flipped(whole.length - 99),
    replaced,
  ]) {
    writeFileSync(saved, damaged);
    expect(run()).toBe("false\nChecked 1 file: no problems.\n");
  }
});

test("a check of a Kv or KDL file loads no loader's model", () => {
  const probe = `const parts = require(${JSON.stringify(COMMAND)});
    const sources = () => [...parts.keys()].map((name) => require("node:fs").readFileSync(name, "utf8"));
    process.on("exit", () => console.log(sources().some((source) => source.includes("compose-go"))));`;
  const { exec } = project({ "probe.cjs": probe, "a.kv": "A 1\n", "a.kdl": "a 1\n", ".env": "A=1\n" });
  const loadsModels = (name) => exec(process.execPath, ["probe.cjs", name]).stdout.trim().split("\n").at(-1);
  expect(["a.kv", "a.kdl", ".env"].map(loadsModels)).toEqual(["false", "false", "true"]);
});
