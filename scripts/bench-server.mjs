// The `editor` section of the benchmark: times the built server from a client's side, over its pipes.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startClient } from "../test/support/lsp-client.js";
import { COMPOSE, SAMPLES } from "./bench-inputs.mjs";

const LINES = 10_000;
const WARM_UP = 30;
const TIMED = 101;

/** A name, the file, the entry that each change adds, and a last line with a mistake that has a fix. */
const CASES = [
  [".env", "a.env", (n) => `ADDED_${n}=1\n`, "host: db\n"],
  [".env for Compose", "compose/.env", (n) => `ADDED_${n}=1\n`, "PRICE=a$b\n"],
  [".kv", "a.kv", (n) => `ADDED_${n}=1\n`, "a-b=1\n"],
  [".voll", "a.voll", (n) => `added-${n}=1\n`, "host: db\n"],
  [".ecf", "a.ecf", (n) => `added ${n}: 1\n`, "a = 1\n"],
  [".kevs", "a.kevs", (n) => `added_${n} = 1;\n`, "a = 1\n"],
  [".kdl", "a.kdl", (n) => `added ${n}\n`, "a 1.\n"],
];

async function timed(action) {
  const start = performance.now();
  const result = await action();
  return { ms: performance.now() - start, result };
}

export async function benchServer(folder, { print, median }) {
  mkdirSync(join(folder, "compose"));
  writeFileSync(join(folder, "compose/compose.yaml"), COMPOSE);
  for (const [name, file, entry, mistake] of CASES) {
    const client = await startClient(folder);
    const uri = await client.open(file, SAMPLES[file.split(".").at(-1)](LINES) + mistake);
    // In the middle, between two top-level entries of every sample.
    const at = { line: 5000, character: 0 };
    const change = (n) => client.change(uri, { range: { start: at, end: at }, text: entry(n) });
    const [changes, tokens] = [[], []];
    for (let n = 0; n < WARM_UP + TIMED; n++) {
      const changed = await timed(() => change(n));
      const coloured = await timed(() => client.request("semanticTokens/full", uri));
      if (changed.result.length !== 1 || coloured.result.data.length < 5 * LINES)
        throw new Error(`${file}: wrong answer`);
      changes.push(changed.ms);
      tokens.push(coloured.ms);
    }
    await client.stop();
    const method = `median of ${TIMED}, once warm`;
    print(`change to 10,000 lines, ${name}`, method, median(changes.slice(WARM_UP)), 10, " ms");
    print("  and its tokens", method, median(tokens.slice(WARM_UP)), 30, " ms");
  }
}
