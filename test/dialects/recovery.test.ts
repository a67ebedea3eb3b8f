import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fix, lint, parseDocument } from "../../src/api/index.js";
import { corpus, fixture, found, ROOT } from "../support/index.js";
import { scoreMutants } from "../support/mutants.js";
import { createRandom } from "../support/random.js";

const docs = readFileSync(join(ROOT, "docs/measurements.md"), "utf8");

function rate(texts, dialect) {
  const scores = texts.map((text) => scoreMutants(lint, text, dialect, createRandom(1), 400));
  const [good, invalid] = ["good", "invalid"].map((field) => scores.reduce((sum, score) => sum + score[field], 0));
  expect(good / invalid).toBeGreaterThanOrEqual(0.9);
  return `${good} of ${invalid} (${((100 * good) / invalid).toFixed(1)}%)`;
}

describe.each([
  ["ecf", "app.ecf"],
  ["kevs", "app.kevs"],
  ["kdl1", "app-v1.kdl"],
  ["kdl2", "app-v2.kdl"],
])("a dropped character in %s", (dialect, name) => {
  const suite = dialect === "ecf" ? undefined : corpus(dialect);
  test("gives one error in the right place, as often as the docs say", () => {
    expect(docs).toContain(rate([fixture(`valid/${name}`).toString()], dialect));
    if (suite)
      expect(docs).toContain(
        rate(
          suite.cases.filter(({ valid }) => valid).map(({ input }) => input),
          dialect,
        ),
      );
  });
});

test.each([
  [
    "kdl2",
    'a "x\nb 1.\nc {\n  d {\n    e\n}\nf true\n',
    ["unterminated-string@1:3", "invalid-value@2:3", "unclosed-block@4:5", "invalid-value@7:3"],
  ],
  ["kdl2", "a {\n  b {\n    x\n  c {\n    y\n}\nd\n", ["unclosed-block@2:5", "unclosed-block@4:5"]],
  ["kdl2", "a {\n  b { x\n  c { y }\n}\n", ["unclosed-block@2:5"]],
  ["kdl2", "a {\n  b {\n    x\n  ;\n}\n", ["unclosed-block@2:5"]],
  ["kdl2", 'a ""\n  some words, and more\n  """\nb 1\n', ["unterminated-string@3:3"]],
  ["kdl2", 'a """\n  text\n  ""\nb """\n  more\n  """\n', ["unterminated-string@1:3"]],
  ["kdl2", 'a 1="', ["unterminated-string@1:5"]],
  ["kdl2", "a\n{\n  b\n}\n", ["unexpected-token@2:1"]],
  [
    "kdl2",
    'name = "x"\nports [1, 2]\ncolor #fff\n',
    ["unexpected-token@1:6", "unexpected-token@2:7", "invalid-value@3:7"],
  ],
  ["kdl2", "a 1.\u2028b 2.\vc 3.\r", ["invalid-value@1:3", "invalid-value@2:3", "invalid-value@3:3"]],
  ["kdl2", 'n a=1 "a"=2 #"a"#=3\nn a=4\n', ["duplicate-key@1:7", "duplicate-key@1:13"]],
  [
    "kdl1",
    '# a note, it\'s fine\na "x\nb "y"\ntitle two words\n',
    ["unexpected-token@1:1", "unterminated-string@2:3", "invalid-value@4:7"],
  ],
  ["kdl1", 'a #true\nb #"x"#\n', ["invalid-value@1:3", "invalid-value@2:3"]],
  [
    "kevs",
    'a = "x;\nb = 1\nc = [1;2;\nd = 1.5;\n',
    ["unterminated-string@1:5", "missing-terminator@2:6", "unclosed-block@3:5", "invalid-value@4:5"],
  ],
  ["kevs", "a = {\n  x = 1;\nb = {\n  x = 2;\n};\n", ["unclosed-block@1:5"]],
  ["kevs", "x = 1;\na =\n  x = 1;\n};\n", ["unexpected-token@2:4"]],
  ["kevs", "a = [1;};\n", ["unexpected-token@1:8"]],
  ["kevs", 'a =\n1;\nb = "x" ;\nc = 1 ;\n', ["unexpected-token@1:4", "missing-terminator@3:8"]],
  ["kevs", 'a = "ends in \\\\";\nb = "two\nlines";\n', []],
  [
    "kevs",
    "a = 9223372036854775807;\nb = -0x8000000000000000;\nc = 0x8000000000000000;\nd = 007;\n",
    ["invalid-value@3:5", "invalid-value@4:5"],
  ],
  ["ecf", "format 1\nnégatif: -3\na: +3\nb: 1e3\n", ["invalid-value@3:4"]],
  ["ecf", "a: 1\n", ["invalid-format-line@1:1"]],
  ["ecf", "Format: 1\na: 1\n", ["invalid-format-line@1:1"]],
  ["ecf", 'format 1\ntext "\n"one\n"two: 2\nb: 1', ["missing-operator@2:1"]],
])("%s %j", (dialect, input, expected) => {
  expect(found(input, { dialect })).toEqual(expected);
});

test.each([
  ["kdl", (depth) => "a {\n".repeat(depth) + "}\n".repeat(depth)],
  ["kevs", (depth) => `a = ${"[".repeat(depth)}${"];".repeat(depth)}\n`],
])("%s may nest 512 deep, and no deeper", (dialect, nest) => {
  expect(found(nest(512), { dialect })).toEqual([]);
  expect(JSON.stringify(parseDocument(nest(512), { dialect })).length).toBeGreaterThan(1024);
  for (const input of [nest(513), nest(100_000), "{".repeat(100_000)]) {
    expect(lint(input, { dialect }).diagnostics.map(({ name }) => name)).toEqual(["too-deep"]);
  }
});

test.each([
  ['a true\nb r"x"\n', "kdl1", 0],
  ["a #true\nb word\n", "kdl2", 0],
  ["/- kdl-version 2\na true\n", "kdl2", 1],
  ["\ufeff/- kdl-version 1\na word\n", "kdl1", 1],
  ["a true\nb { c 1 }\n", "kdl1", 1],
  ["a #true\nb #false\nc true\n", "kdl2", 1],
])("%j is read as %s", (input, dialect, errors) => {
  expect(parseDocument(input, { dialect: "kdl" }).dialect).toBe(dialect);
  const { diagnostics } = lint(input, { dialect: "kdl" });
  expect(diagnostics).toHaveLength(errors);
  for (const { message } of diagnostics) expect(message).toContain(`KDL v${dialect.at(-1)}`);
});

test.each([
  [
    "kdl2",
    'a true null r"x\\y" r#"q"q"# 1. /tmp/x\n# note\n',
    'a #true #null #"x\\y"# #"q"q"# 1.0 "/tmp/x"\n// note\n',
  ],
  ["kdl1", "a { b 1 }\n", "a { b 1; }\n"],
  ["kevs", 'a = [1, 2]\r\nb: "x";\r\n', 'a = [1; 2;];\nb = "x";\n'],
  ["ecf", 'a: 1\nb: bare\na: "\n"two\n"lines\n', 'format 1\na: 1\nb: "bare"\n# a: "\n# "two\n# "lines\n'],
])("unsafe fixes mend %s %j", (dialect, input, output) => {
  expect(fix(input, { dialect, unsafe: true })).toEqual({ output, diagnostics: [] });
  expect(fix(input, { dialect }).output).toBe(input);
});
