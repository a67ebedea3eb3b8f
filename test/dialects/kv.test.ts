import { describe, expect, test } from "vitest";
import { lint, parse } from "../../src/api/index.js";
import { found, latin1 } from "../support/index.js";

const read = (input) => parse(input, { comments: true }).entries.map((entry) => entry.text ?? [entry.key, entry.value]);

// The inputs are those of section 7 of the Kv Format 1.0 Specification RC4 (kvformat.org, CC BY 4.0).
describe("the examples of the specification", () => {
  test.each([
    [
      "APP_NAME=My Application\nAPI_KEY=sk_live_1234567890abcdef\nDEBUG=true\nPATH=/usr/local/bin:/usr/bin\n",
      [
        ["APP_NAME", "My Application"],
        ["API_KEY", "sk_live_1234567890abcdef"],
        ["DEBUG", "true"],
        ["PATH", "/usr/local/bin:/usr/bin"],
      ],
    ],
    ["EMPTY=\n", [["EMPTY", ""]]],
    [
      "trailing=foo \nleading= bar\n",
      [
        ["trailing", "foo "],
        ["leading", " bar"],
      ],
    ],
    ["NOT_AS_INTENDED=1 # default value\n", [["NOT_AS_INTENDED", "1 # default value"]]],
    ['quoted="hello"\n', [["quoted", '"hello"']]],
    ["BACKSLASH_N=\\n\n", [["BACKSLASH_N", "\\n"]]],
    [
      "PATH=/usr/bin\nPATH=$PATH:/usr/var/bin\n",
      [
        ["PATH", "/usr/bin"],
        ["PATH", "$PATH:/usr/var/bin"],
      ],
    ],
    ["#\n", [""]],
    ["# \n", [" "]],
    ["#  comment   \n", ["  comment   "]],
    [
      "KEY=1\nKEY=2\n",
      [
        ["KEY", "1"],
        ["KEY", "2"],
      ],
    ],
    ["", []],
    ["#=foo\n#key=value\n", ["=foo", "key=value"]],
    ["key==foo\n", [["key", "=foo"]]],
    ["key=\n", [["key", ""]]],
    ["key = abc\n", [["key", " abc"]]],
  ])("%j is valid", (input, entries) => {
    expect(parse(input).diagnostics).toEqual([]);
    expect(read(input)).toEqual(entries);
  });

  test.each([
    ["KEY-NAME=value", "B.6", 4],
    ["123KEY=value", "B.6", 1],
    ["KEY.NAME=value", "B.6", 4],
    ["KEY value", "B.5", 1],
    ["=value", "B.4", 1],
    ["key value", "B.5", 1],
    ["key:value", "B.5", 1],
    ["key:=value", "B.6", 4],
    ["foo bar=value", "B.6", 4],
    [" =value", "B.4", 2],
  ])("%j is %s", (line, code, column) => {
    expect(parse(`${line}\n`)).toMatchObject({ entries: [], diagnostics: [{ code, start: { column } }] });
  });
});

test("a shebang is checked only for B.2 and B.7", () => {
  expect(found("#!/bin/x \0\r y\n")).toEqual([]);
  expect(found(latin1("#!/bin/\xff\n"))).toEqual(["invalid-utf8@1:8"]);
  expect(found("#!/bin/x")).toEqual(["missing-final-eol@1:9"]);
  expect(parse("\ufeff#!x\n#!y\n", { shebang: true, comments: true }).entries).toMatchObject([
    { type: "shebang", text: "#!x", line: 1 },
    { type: "comment", text: "!y", line: 2 },
  ]);
  expect(parse("#!x\n", { dialect: "voll", shebang: true, comments: true }).entries).toMatchObject([
    { type: "comment" },
  ]);
});

test("columns count code points: a mark takes none, an invalid byte takes one", () => {
  const [mark, bad] = lint(Buffer.concat([Buffer.from("\ufeffA=é😀"), latin1("\xff\xfe\n")])).diagnostics;
  expect([mark.start, mark.end]).toEqual([
    { offset: 0, line: 1, column: 1 },
    { offset: 3, line: 1, column: 1 },
  ]);
  expect([bad.start, bad.end]).toEqual([
    { offset: 11, line: 1, column: 5 },
    { offset: 13, line: 1, column: 7 },
  ]);
  expect(found(`A=${"é😀".repeat(2000)}\0\n`)).toEqual(["invalid-character@1:4003"]);
});

test("a lone surrogate in a string is reported, not replaced", () => {
  expect(found("A=\ud800\n")).toEqual(["invalid-utf8@1:3"]);
});

test("the B codes link to the specification", () => {
  expect(lint("a-b=1\n").diagnostics[0].url).toBe("https://kvformat.org/spec/1.0-rc4.html#invalid_key_error");
});

test("repeats are found among very many keys, and none is made up", () => {
  const lines = Array.from({ length: 60_000 }, (_, index) => `K${index}=1\n`).join("");
  const { diagnostics } = lint(`${lines}K5=2\nK59999=2\nK30000=2\nK30000=3\n`);
  expect(diagnostics.map(({ labels }) => labels.map(({ start }) => start.line))).toEqual([
    [60_001, 6],
    [60_002, 60_000],
    [60_003, 30_001],
    [60_004, 30_001],
  ]);
});
