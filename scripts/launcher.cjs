#!/usr/bin/env node
// Starts the command from the bytecode that the build saved, which spares V8 parsing and compiling it on every run.
// On another platform or version of Node there is none, and the source is compiled as usual.
if (parseInt(process.versions.node, 10) < 20) {
  console.error(`voll-lint: this is Node ${process.versions.node}, and the command needs Node 20 or later`);
  process.exit(2);
}

const { closeSync, openSync, readFileSync, readSync } = require("node:fs");
const { Script } = require("node:vm");

const loaded = new Map();
const KIND = `${process.platform}-${process.arch}-${process.version}`;
const HEADER = 8;
// Pages that are never written take no memory.
const scratch = Buffer.allocUnsafeSlow(2 ** 23);

// V8 checks only the length of the source, and nothing of the bytecode. A checksum in JavaScript, or loading one of
// Node's, would cost much of what the bytecode saves, but comparing bytes is nearly free. So a saved file holds the
// two lengths, the bytecode, and then a witness: the source and the bytecode again, with each eight bytes reversed so
// that no search and replace changes both alike.
function pack(source, bytecode) {
  const header = Buffer.alloc(HEADER);
  header.writeUInt32LE(source.length, 0);
  header.writeUInt32LE(bytecode.length, 4);
  const witness = Buffer.concat([Buffer.from(source), bytecode], (source.length + bytecode.length + 7) & ~7);
  return Buffer.concat([header, bytecode, witness.swap64()]);
}

/** The bytecode that was saved for exactly this source, if it is whole. It lasts until the next call. */
function savedBytecode(path, source) {
  try {
    // Reading by hand takes half a millisecond less than `readFileSync`, whose binary path is not compiled yet.
    const fd = openSync(path, "r");
    const size = readSync(fd, scratch, 0, scratch.length, null);
    closeSync(fd);
    const header = new DataView(scratch.buffer);
    const length = header.getUint32(4, true);
    const both = source.length + length;
    if (header.getUint32(0, true) !== source.length || size !== HEADER + length + ((both + 7) & ~7)) return undefined;
    const bytecode = scratch.subarray(HEADER, HEADER + length);
    const witness = scratch.subarray(HEADER + length, size).swap64();
    const isCurrent = witness.latin1Slice(0, source.length) === source;
    return isCurrent && bytecode.equals(witness.subarray(source.length, both)) ? bytecode : undefined;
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
    const source = readFileSync(filename, "utf8");
    const script = new Script(source, { filename, cachedData: savedBytecode(bytecode, source) });
    const part = { script, bytecode, pack: () => pack(source, script.createCachedData()), exports: {} };
    loaded.set(filename, part);
    script.runInThisContext()(part.exports, load, part);
  }
  return loaded.get(filename).exports;
}

// The build reads this to save the bytecode.
module.exports = loaded;
load("./main.cjs");
