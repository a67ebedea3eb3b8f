#!/usr/bin/env node
// Starts the command from the bytecode that the build saved, which spares V8 parsing and compiling it on every run.
// V8 rejects bytecode of another version by itself, and then compiles the source as usual.
const { closeSync, openSync, readFileSync, readSync } = require("node:fs");
const { Script } = require("node:vm");

const filename = `${__dirname}${process.platform === "win32" ? "\\" : "/"}main.cjs`;

function savedBytecode() {
  try {
    // Reading by hand takes half a millisecond less than `readFileSync`, whose binary path is not compiled yet.
    const fd = openSync(`${__dirname}/main.bytecode`, "r");
    const buffer = Buffer.allocUnsafeSlow(2 ** 21);
    const length = readSync(fd, buffer, 0, buffer.length, null);
    closeSync(fd);
    return buffer.subarray(0, length);
  } catch {
    return undefined;
  }
}

// The build has wrapped the bundle in a function.
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: savedBytecode() });
// The parts that load later ask for the main bundle by name.
const main = (require.cache[filename] = { id: filename, filename, loaded: true, exports: {} });
module.exports = script;
script.runInThisContext()(main.exports, require, main);
