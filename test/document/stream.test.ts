import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { lint, parse, parseIter, parseStream } from "../../src/api/index.js";

async function collect(chunks, options = {}) {
  const all = [];
  for await (const found of parseStream(chunks, options)) all.push(found);
  return all;
}

test("entries have their lines and spans, and only pairs come unasked", () => {
  const input = "#!run\n # é\n\n  A =b\r\n";
  const pair = {
    type: "pair",
    key: "A",
    value: "b",
    line: 4,
    span: { start: 15, end: 19 },
    keySpan: { start: 15, end: 16 },
    valueSpan: { start: 18, end: 19 },
  };
  expect(parse(input).entries).toEqual([pair]);
  expect(parse(input, { comments: true, blanks: true, shebang: true }).entries).toMatchObject([
    { type: "shebang", text: "#!run", line: 1 },
    { type: "comment", text: " é", line: 2 },
    { type: "blank", line: 3 },
    pair,
  ]);
});

test("nested dialects give each value with its path", () => {
  expect(parse("a = {b = [1; true;];};\n", { dialect: "kevs" }).entries).toMatchObject([
    { key: "a.b.0", path: ["a", "b", 0], value: "1", data: 1 },
    { key: "a.b.1", data: true },
  ]);
  expect(parse("a x=1 { b two }", { dialect: "kdl" }).entries.map(({ key }) => key)).toEqual(["a.x", "a.b.0"]);
});

test("a stream gives each line before the next one arrives", async () => {
  const events = [];
  function* chunks() {
    for (const chunk of ["A=1\n", "oops\nB", "=2\n"]) {
      events.push("chunk");
      yield chunk;
    }
  }
  for await (const found of parseStream(chunks())) events.push(found.key ?? found.code);
  expect(events).toEqual(["chunk", "A", "chunk", "B.5", "chunk", "B"]);
});

test("a long stream forgets old lines, and still agrees with a whole file", async () => {
  const block = (index) =>
    `K${index}=é\nSECRET_${index}="open\n${"spill\n".repeat(index % 7 === 0 ? 300 : 2)}end"\nbad-${index}=1\n`;
  const text = Array.from({ length: 400 }, (_, index) => block(index)).join("");
  const whole = [...parseIter(text)];
  expect(await collect(Readable.from(text.match(/[^]{1,997}/g)))).toEqual(whole);
  const errors = lint(text).diagnostics.map((diagnostic) => ({ ...diagnostic, fix: undefined }));
  expect(whole.filter((found) => !found.type)).toEqual(errors);
});

test("string chunks may split a surrogate pair, and a reused buffer does no harm", async () => {
  expect(await collect("A=😀\n".split(""))).toMatchObject([{ value: "😀" }]);
  const buffer = new Uint8Array(1);
  function* bytes() {
    for (const byte of Buffer.from("A=é\n")) yield buffer.fill(byte);
  }
  expect(await collect(bytes())).toMatchObject([{ value: "é" }]);
});
