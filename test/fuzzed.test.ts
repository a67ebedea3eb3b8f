// What the fuzzer has found, each with its right value.
import { expect, test } from "vitest";
import { lint, parseDocument } from "../src/api/index.js";
import { found } from "./support/index.js";
import { checkFormat } from "./support/rewriting.js";

test.each([
  [" b;a\\\n   \\\nc", "b; a \\\n   \\\n    c\n"],
  ["a{\\\n  }\\\n//", "a { \\\n} \\\n    //\n"],
  ["a\\\n{\nb}/-{\n c}", "a \\\n    {\n    b } /-{\n    c }\n"],
  ['\\\n\n\ta{\n""}', '\\\n\na {\n    "" }\n'],
])("fmt does not take an indent from %j that its result would not show", (text, expected) => {
  expect(checkFormat(text, "kdl2")).toBe(expected);
});

test.each([["a"], [[{ node: "a", index: 0 }]]])(
  "setAll gives a bare node one argument, when %j names it again",
  (key) => {
    const document = parseDocument("a\n", { dialect: "kdl2" }).setAll([
      ["a", 1],
      [key, 1],
    ]);
    expect(document.toString()).toBe("a 1\n");
  },
);

test("the help names the space that a comment needs", () => {
  const [{ help, fix }] = lint('PASSWORD="a"#b\n', { loader: "shell" }).diagnostics;
  expect([help, fix.message]).toEqual([
    expect.stringMatching(/^put a space before the `#`/),
    "put a space before the `#`",
  ]);
});

test.each([
  ['a = "#"; ', ["missing-final-eol@1:10"]],
  ["a = 1; # ", ["missing-final-eol@1:10"]],
  ['a = "#";', []],
])("in KEVS, %j lacks a line end or not whatever its strings hold", (text, expected) => {
  expect(found(text, { dialect: "kevs" })).toEqual(expected);
});

test.each(["T=\\\n0", "T=a \\\nb \\\nc", 'T={\n  "a": 1\n}'])("delete takes all the lines of %j", (entry) => {
  const document = parseDocument(`A=1\n${entry}\nZ=1\n`, { dialect: "dotenv" });
  document.delete("T");
  expect(document.toString()).toBe("A=1\nZ=1\n");
});

test("a bare key that ends in a lone CR is an error before and after its line end is mended", () => {
  const errorsOf = (text) =>
    lint(text, { loader: "dotenv" }).diagnostics.filter(({ severity }) => severity === "error");
  expect(["S\r", "S\r\n"].map((text) => errorsOf(text).map(({ name }) => name))).toEqual([
    ["invalid-character"],
    ["missing-operator"],
  ]);
});
