import { expect, test } from "vitest";
import { found } from "../support/index.js";

test.each([
  ["kv", "# voll-lint disable-next-line\nA= 1 \nB= 1\n", ["leading-whitespace@3:3"]],
  ["kv", "# voll-lint disable-next-line L.2, Quoted-Value -- on purpose\nA= 'x' \n", ["trailing-whitespace@2:7"]],
  ["kv", "# voll-lint disable\nA= 1\n# voll-lint enable leading-whitespace\nB= 1 \n", ["leading-whitespace@4:3"]],
  ["kv", "A=1\n#voll-lint disable duplicate-key\nA=2\n# voll-lint enable\nA=3\n", ["duplicate-key@5:1"]],
  ["kv", "# voll-lint disable-next-line B.6\na-b=1\n", ["unused-suppression@1:31", "invalid-key@2:2"]],
  ["kv", "# voll-lint disable\noops\n", ["unused-suppression@1:1", "missing-operator@2:1"]],
  ["kv", "# voll-lint enable\n", ["unused-suppression@1:1"]],
  ["kv", "# voll-lint disable-next-line nonsense\nA= 1\n", ["invalid-suppression@1:31", "leading-whitespace@2:3"]],
  ["kv", "# voll-lint disable-line\n", ["invalid-suppression@1:13"]],
  ["kv", "# voll-lint checks this file\n# voll-lint enabled\n", []],
  ["voll", "# voll-lint disable carriage-return\r\na=1\r\n", []],
  ["voll", "a.b=1\n# voll-lint disable-next-line parent-value\na=1\n", []],
  ["dotenv", "# voll-lint disable-next-line missing-operator\nPASSED\n", []],
  ["dotenv", '# voll-lint disable-next-line\nA="one\n${two\n"\n', []],
  ["dotenv", 'A="\n# voll-lint disable\n"\nB=a#b\n', ["ambiguous-hash@4:4"]],
  [
    "dotenv",
    "A=1\n# dotenv-linter:off DuplicatedKey, UnorderedKey, Other\nA=2\n# dotenv-linter:on DuplicatedKey\nA=3\n",
    ["duplicate-key@5:1"],
  ],
  ["ecf", "format 1\na: 1\n# voll-lint disable-next-line\na: 2\n", ["unused-suppression@3:1", "duplicate-key@4:1"]],
  ["ecf", 'format 1\n# voll-lint disable-next-line\na: "\u200b"\n', []],
  ["kevs", 'a = {\n  # voll-lint disable-next-line L.6\n  b = "\u200b";\n};\n', []],
  ["kdl", "// voll-lint disable-next-line duplicate-key\nn a=1 a=2\n/* voll-lint disable */\nn a=1 a=2\n", []],
])("%s %j", (dialect, input, expected) => {
  expect(found(input, { dialect })).toEqual(expected);
});
