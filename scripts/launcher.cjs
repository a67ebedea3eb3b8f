#!/usr/bin/env node
// Starts the command from the bytecode that the build saved, which spares V8 parsing and compiling it on every run.
// On another platform or version of Node there is none, and the source is compiled as usual.
const { closeSync, openSync, readFileSync, readSync } = require("node:fs");
const { Script } = require("node:vm");

const loaded = new Map();
const KIND = `${process.platform}-${process.arch}-${process.version}`;

function savedBytecode(path) {
  try {
    // Reading by hand takes half a millisecond less than `readFileSync`, whose binary path is not compiled yet.
    const fd = openSync(path, "r");
    const buffer = Buffer.allocUnsafeSlow(2 ** 21);
    const length = readSync(fd, buffer, 0, buffer.length, null);
    closeSync(fd);
    return buffer.subarray(0, length);
  } catch {
    return undefined;
  }
}

/** Stands in for `require` in the parts of the bundle, each of which the build has wrapped in a function. */
function load(name) {
  if (!name.startsWith("./")) return require(name);
  const filename = `${__dirname}/cli/${name.slice(2)}`;
  if (!loaded.has(filename)) {
    const bytecode = `${filename}.${KIND}.bytecode`;
    const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: savedBytecode(bytecode) });
    const part = { script, bytecode, exports: {} };
    loaded.set(filename, part);
    script.runInThisContext()(part.exports, load, part);
  }
  return loaded.get(filename).exports;
}

// The build reads this to save the bytecode.
module.exports = loaded;
load("./main.cjs");
