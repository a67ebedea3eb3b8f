import dotenv from "dotenv";
import { expect, test } from "vitest";
import { fix, lint, parse } from "../../src/api/index.js";
import { found } from "../support/index.js";
import { createRandom } from "../support/random.js";

const options = { dialect: "dotenv" };
const valuesOf = (input) => Object.fromEntries(parse(input, options).entries.map(({ key, value }) => [key, value]));

test.each([
  "A=\"a\\\"b\" # c\nB='a\\'b'\n",
  "A=\"a\\nb\\tc\\r\"\nB='a\\nb'\nC=a\\nb\n",
  'A= # explains the empty value\nB="x"#tight\nexport=1\nC=it\'s\n',
  'A="x\r\ny"\r\nB=`a\n#b`\n',
  'KEY="-----BEGIN KEY-----\nabcDEF1=\nabcDEF1="\nB="x"\n',
  "A=${B:-${C}}/${D:?no}/$E/\\${F/$${G\nB='${'\nC=${{ secrets.X }}\n",
  'A="C:\\\\dir\\\\"\nB=1\n',
  "A=Il dit « oui » et “non”\nB=10\u00a0km\n",
])("%j is clean, and read as npm dotenv reads it", (input) => {
  expect(found(input, options)).toEqual([]);
  expect(valuesOf(input)).toEqual(dotenv.parse(input));
});

test.each([
  ['A="one\nB=2\nC="#fff"\n', ["unterminated-string@1:3"], ["B", "C"]],
  ['A="one\nB=""\n', ["unterminated-string@1:3"], ["B"]],
  ['A="one\n# say "hi"\nB=2\n', ["unterminated-string@1:3"], ["B"]],
  ['A="one\nB="\ntwo\n"\n', ["unterminated-string@1:3"], ["B"]],
  ["A=\"one\nbad line\nB='two\n", ["unterminated-string@1:3", "unterminated-string@3:3"], []],
  ['A="-----BEGIN KEY-----\nabc\nabc==\n-----END KEY-----\nB=1\n', ["unterminated-string@1:3"], ["B"]],
  ['A="C:\\dir\\"\nB=1\n', ["unterminated-string@1:3"], ["B"]],
  ['A="C:\\\\"\nB="x"\n', ["unterminated-string@1:3"], ["A", "B"]],
  ['A="{\n  "a": 1\n}"\nB=1\n', ["unexpected-token@2:4"], ["B"]],
  ['1A="two\nlines"\nB=1\n', ["invalid-key@1:1"], ["B"]],
  ["A: http://x/?a=b\nexport B\n", ["missing-operator@1:1", "missing-operator@2:1"], []],
  [
    'A=${}\nB="${a b}"\nC=${D:-x\nE=${F:-a#b}\n',
    ["bad-substitution@1:3", "bad-substitution@2:4", "bad-substitution@3:3", "ambiguous-hash@4:9"],
    ["A", "B", "C", "E"],
  ],
])("%j", (input, expected, keys) => {
  expect(found(input, options)).toEqual(expected);
  expect(Object.keys(valuesOf(input))).toEqual(keys);
});

test("npm dotenv agrees on every generated file that is clean, and safe fixes change nothing for it", () => {
  const random = createRandom(4);
  const word = () =>
    random.pick([
      "x",
      "two words",
      "",
      "a=b",
      "#",
      " ",
      "\\",
      "\\n",
      "$A",
      "${A}",
      "'",
      '"',
      "`",
      "é",
      "\n",
      "\u00a0",
      "B=1",
    ]);
  const line = (_, index) => {
    const quote = random.pick(["", "", '"', "'", "`"]);
    const operator = random.pick(["=", "=", "=", "=", " = ", "= "]);
    return `${random.pick(["", "", "export ", " "])}K${index}${operator}${quote}${random.some(2, word).join("")}${quote}${random.pick(["", "", " # c", "#c", " "])}`;
  };
  let clean = 0;
  for (let run = 0; run < 1600; run++) {
    const input =
      random.pick(["", "", "", "\ufeff"]) +
      random.some(3, line).join(random.pick(["\n", "\r\n", "\n\n# c\n"])) +
      random.pick(["\n", "\n", ""]);
    const { diagnostics } = lint(input, options);
    if (diagnostics.length === 0) clean++;
    if (diagnostics.length === 0) expect(valuesOf(input), JSON.stringify(input)).toEqual(dotenv.parse(input));
    expect(dotenv.parse(fix(input, options).output), JSON.stringify(input)).toEqual(dotenv.parse(input));
  }
  expect(clean).toBeGreaterThan(400);
});
