// Compares the verdicts of the built command with those of `varlock load`, and fails where either is not the table's.
//   node compare-schema.mjs
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CASES, layOut } from "./schema-cases.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { rows, schema, file } = layOut(CASES);
const folder = mkdtempSync(join(tmpdir(), "voll-lint-varlock-"));
const env = { HOME: folder, PATH: process.env.PATH, VARLOCK_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1" };

/** Both end with 1, since the file has bad values. */
function jsonOf(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, env, encoding: "utf8" });
  if (status !== 1 || !stdout.startsWith("{")) throw new Error(`${args.join(" ")} ended with ${status}\n${stderr}`);
  return JSON.parse(stdout);
}

let theirs;
let ours;
try {
  writeFileSync(join(folder, ".env.schema"), `# @defaultSensitive=false\n# ---\n${schema}`);
  writeFileSync(join(folder, ".env"), file);
  const varlock = ["--require", here("no-network.cjs"), here("node_modules/varlock/bin/cli.js")];
  theirs = jsonOf(...varlock, "load", "--format", "json-full").errors.configItems;
  ours = jsonOf(here("../../dist/voll-lint.cjs"), ".env", "--schema", ".env.schema", "--format", "json").diagnostics;
} finally {
  rmSync(folder, { recursive: true });
}

const wrongLines = new Set(ours.filter(({ severity }) => severity === "error").map(({ start }) => start.line));
let same = 0;
for (const [index, row] of rows.entries()) {
  const takes = { varlock: !Object.hasOwn(theirs, row.key), ours: !wrongLines.has(index + 1) };
  if (takes.varlock === takes.ours) same++;
  for (const who of ["varlock", "ours"].filter((each) => takes[each] !== row[each])) {
    console.log(
      `FAILS  ${who === "ours" ? "voll-lint" : who} ${takes[who] ? "takes" : "refuses"} ${row.value} as ${row.type}`,
    );
    process.exitCode = 1;
  }
}
const deliberate = rows.filter((row) => row.varlock !== row.ours).length;
console.log(
  `${same} of ${rows.length} verdicts agree with varlock; the table names ${deliberate} deliberate differences`,
);
