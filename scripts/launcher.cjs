#!/usr/bin/env node
// Starts the command from the bytecode that the build saved, which spares V8 parsing and compiling it on every run.
// On another platform or version of Node there is none, and the source is compiled as usual.
if (parseInt(process.versions.node, 10) < 20) {
  console.error(`voll-lint: this is Node ${process.versions.node}, and the command needs Node 20 or later`);
  process.exit(2);
}

const { closeSync, openSync, readSync } = require("node:fs");
const { Script } = require("node:vm");

const loaded = new Map();
const KIND = `${process.platform}-${process.arch}-${process.version}`;
const HEADER = 8;
// Only the pages that are written cost time and memory, so each file is read into the same two buffers.
const scratch = Buffer.allocUnsafeSlow(2 ** 23);
const chunk = Buffer.allocUnsafeSlow(2 ** 16);

// V8 checks only the length of the source, and nothing of the bytecode. A checksum in JavaScript, or loading one of
// Node's, would cost much of what the bytecode saves, but comparing bytes is nearly free. So a saved file holds a witness
// of the source and one of the bytecode: a copy with each eight bytes reversed, so that no search and replace changes both
// alike.
const padded = (length) => (length + 7) & ~7;
const witnessOf = (bytes) => Buffer.concat([bytes], padded(bytes.length)).swap64();

function pack(source, bytecode) {
  const header = Buffer.alloc(HEADER);
  header.writeUInt32LE(source.length, 0);
  header.writeUInt32LE(bytecode.length, 4);
  return Buffer.concat([header, witnessOf(Buffer.from(source)), bytecode, witnessOf(bytecode)]);
}

/** Whether the next bytes of a file are the witness of the first `length` bytes of `scratch`. */
function isWitnessed(fd, length) {
  for (let at = 0; at < length; at += chunk.length) {
    const size = Math.min(chunk.length, length - at);
    if (readSync(fd, chunk, 0, padded(size), null) !== padded(size)) return false;
    if (chunk.swap64().compare(scratch, at, at + size, 0, size) !== 0) return false;
  }
  return true;
}

function withFile(path, use) {
  const fd = openSync(path, "r");
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

/** The bytecode that was saved for exactly the source in `scratch`, if it is whole. It takes the place of the source. */
function savedBytecode(path, sourceLength) {
  try {
    return withFile(path, (fd) => {
      readSync(fd, chunk, 0, HEADER, null);
      const header = new DataView(chunk.buffer);
      const length = header.getUint32(4, true);
      if (header.getUint32(0, true) !== sourceLength || !isWitnessed(fd, sourceLength)) return undefined;
      const isWhole = readSync(fd, scratch, 0, length, null) === length && isWitnessed(fd, length);
      return isWhole ? scratch.subarray(0, length) : undefined;
    });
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
    const length = withFile(filename, (fd) => readSync(fd, scratch, 0, scratch.length, null));
    const source = scratch.toString("utf8", 0, length);
    const script = new Script(source, { filename, cachedData: savedBytecode(bytecode, length) });
    const part = { script, bytecode, pack: () => pack(source, script.createCachedData()), exports: {} };
    loaded.set(filename, part);
    script.runInThisContext()(part.exports, load, part);
  }
  return loaded.get(filename).exports;
}

// The build reads this to save the bytecode.
module.exports = loaded;
load("./main.cjs");
