import { RULES } from "../../rules/all.js";
import { Output } from "../../src/cli/output.js";
import { run } from "../../src/cli/program.js";

async function runAlone(args, folder) {
  const [before, { writeBytes }] = [process.cwd(), Output.prototype];
  const printed = { 1: [], 2: [] };
  Output.prototype.writeBytes = function (bytes) {
    if (this.isStandard) printed[this.fd].push(Buffer.from(bytes));
    else writeBytes.call(this, bytes);
  };
  process.chdir(folder);
  try {
    const status = await run(args, RULES);
    return { status, stdout: Buffer.concat(printed[1]).toString(), stderr: Buffer.concat(printed[2]).toString() };
  } finally {
    process.chdir(before);
    Output.prototype.writeBytes = writeBytes;
  }
}

let previous = Promise.resolve();

/**
 * Runs a command line in this process, since starting Node takes far longer than most commands, and gives what `spawnSync`
 * would. The runs share the current folder, so each waits for the one before.
 */
export function runInProcess(args, folder) {
  const result = previous.then(() => runAlone(args, folder));
  previous = result.catch(() => {});
  return result;
}
