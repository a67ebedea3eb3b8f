import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RULES } from "../../rules/all.js";
import { format } from "../../src/api/format.js";
import { DIALECTS } from "../../src/dialects/all.js";
import { digestSpelling } from "../../src/format/digest.js";
import { formatEdits } from "../../src/format/format.js";
import { dialectOfPath } from "../../src/syntax/names.js";
import { randomFlat, randomKdl, randomKevs } from "../support/documents.js";
import { corpus, fixture, found, ROOT } from "../support/index.js";
import { createRandom } from "../support/random.js";
import { checkFormat, isValid } from "../support/rewriting.js";

test.each([
  [
    "kdl",
    "\n\na   1  k = (t) 2{\nb ;c\n\n\n\n  /-d{ \ne\n  }\n   }  \n\n",
    "a 1 k=(t)2 {\n    b; c\n\n    /-d {\n        e\n    }\n}\n",
  ],
  ["kdl", 'bind "q" {Quit;}\nx {}', 'bind "q" { Quit; }\nx {}\n'],
  ["kdl", "a {\n\tb {\n  c // }  \n}\n\td {\n\t\te\n\t}\n}\n", "a {\n\tb {\n\t\tc // }\n\t}\n\td {\n\t\te\n\t}\n}\n"],
  ["kdl", "\ufeffa  {\r\n  b \n\r\n\r\n}", "\ufeffa {\r\n  b\n\r\n}\r\n"],
  ["kdl", "a {\r  b \r}", "a {\r  b\r}\r"],
  [
    "kdl",
    'a {\nb """\n  x  \n\n\n  """\n/* c \n   d */\n}\n',
    'a {\n    b """\n  x  \n\n\n  """\n    /* c \n   d */\n}\n',
  ],
  ["kdl", "a 1 \\\n2 {\nb\n}\n", "a 1 \\\n    2 {\n    b\n}\n"],
  ["kdl", "  long-name 1 \\\n            2\n", "long-name 1 \\\n          2\n"],
  ["kdl", "a \\\n  1\n", "a \\\n  1\n"],
  ["kdl1", '"a"   "b"   true\n', '"a" "b" true\n'],
  ["kdl", "\n\n/- kdl-version 1\na #true\n", "\n/- kdl-version 1\na #true\n"],
  ["kdl", "bind   1\nbind   2\n", "bind 1\nbind 2\n"],
  ["kdl", "a 1     // x\n", "a 1 // x\n"],
  ["kdl", "a  k = 1  // x\nlonger    // y\n          // z\n", "a k=1   // x\nlonger  // y\n        // z\n"],
  ["kdl", "import foo\n", "import foo\n"],
  ["kevs", "a=1 ;\nb  ={\nc=[1;2;];# x\n   };", "a = 1;\nb = {\n  c = [1; 2;]; # x\n};\n"],
  ["kevs", "a = [{\n    b = 1;\n}; {\nb = 2;\n};];\n", "a = [{\n    b = 1;\n}; {\n    b = 2;\n};];\n"],
  ["ecf", ' format 1 \n\n\n a b :1 \nm: "\n "x  \n', 'format 1\n\na b: 1\nm: "\n "x  \n'],
  ["kv", "  A = 1 \n \n\n # c \nB= ", "A = 1 \n\n# c\nB= \n"],
  ["kv", " #!x\n", " #!x\n"],
  ["voll", " a.b =1\r\n\r\n\r\nc=2", "a.b=1\r\n\r\nc=2\n"],
  ["voll", "# a\r", "# a\r\n"],
  ["kv", " \n\n", ""],
  ["dotenv", "\n  A=1\n\n\n # c  \nexport B=2  \nC=3", "A=1\n\n # c\nexport B=2\nC=3\n"],
  ["dotenv", "  A=1  \nB = 2\nC=3   # c \n\n\n", "A=1  \nB = 2\nC=3   # c \n"],
  ["dotenv", " A=1\nB=it's\n\n\n  C=2\nD=it's\n\n\n E=3\n", "A=1\nB=it's\n\n\n  C=2\nD=it's\n\nE=3\n"],
  ["dotenv", "# c\\ \n  A=1\n", "# c\\ \nA=1\n"],
  ["dotenv", " A=1\r\n\r\n\r\nB=2", "A=1\r\n\r\nB=2"],
])("%s: %j", (dialect, input, output) => expect(checkFormat(input, dialect)).toBe(output));

test.each([
  ["kdl", "binds {\n    Mod+Left  { a; }\n    // c\n    Mod+Right { b; }\n\n    Mod+H     { c; }\n}\n"],
  ["kdl", "a {         // one\n    b 1     // two\n    c\n    longer  // three\n}\n"],
  ["kdl", "a\t\t1\t// x\nlonger\t2\t// y\n"],
  ["kdl", "名前   1\nlonger 2\n"],
  ["kevs", "a      = 1;\nlonger = { b = 2; };\n"],
  ["kv", "A     =1\nLONGER=2\n"],
  ["ecf", "format 1\na:      1\nlonger: 2\n"],
])("alignment stays in %s: %j", (dialect, text) => expect(checkFormat(text, dialect)).toBe(text));

test("another indent keeps the alignment", () => {
  const text = "a {\n    b    1  // x\n    long 22 // y\n}\n";
  expect(checkFormat(text, "kdl", 2)).toBe(text.replace(/^ {4}/gm, "  "));
  expect(checkFormat(text, "kdl", "tab")).toBe(text.replace(/^ {4}/gm, "\t"));
  expect(() => format(text, { indent: 0 })).toThrow(TypeError);
});

test("a suppression comment governs the same line", () => {
  const text = " A=1\n\n\n # voll-lint disable-next-line\n A=2\n # voll-lint disable-next-line\n\n\n A=3\n";
  expect(found(format(text).output)).toEqual(["unused-suppression@5:1", "duplicate-key@7:1"]);
});

test.each([
  [" a-b=1\n", {}, /key/],
  ["\ufeff A=1\n", {}, /byte order mark/],
  [" a = 1;\na = 2;\n", { dialect: "kevs" }, /`a`/],
  [' a "\n<<<<<<< HEAD\nx\n=======\ny\n>>>>>>> b\n"\n', { dialect: "kdl1" }, /merge conflict/],
  ["a:\n  b: 1\n", { path: "app.kdl" }, /YAML/],
  ["x = 1\n", { path: "settings.py" }, /Python/],
])("%j comes back unchanged", (input, options, message) => {
  const { output, diagnostics } = format(input, options);
  expect(output).toBe(input);
  expect(diagnostics[0]).toMatchObject({ severity: "error", message: expect.stringMatching(message) });
});

test("bytes give bytes", () =>
  expect(format(Buffer.from(" A=1")).output).toEqual(new Uint8Array(Buffer.from("A=1\n"))));

test("an editor gets small edits, and none for a broken file", () => {
  const editsOf = (text) =>
    formatEdits(
      { name: "a.kdl", bytes: Buffer.from(text), pickDialect: DIALECTS.kdl, isChosen: true, rules: RULES },
      "\t",
    );
  expect(editsOf("a{\nb \n}\n")).toEqual([
    { start: 1, end: 1, text: " " },
    { start: 3, end: 3, text: "\t" },
    { start: 4, end: 5, text: "" },
  ]);
  expect(editsOf(" a {\n")).toEqual([]);
});

test("the check of a result tells data and comments apart", () => {
  const texts = ["a b // c\n", "a\nb // c\n", "a b\n", "a b // d\n", 'a "b" // c\n', "ab // c\n"];
  const hashes = texts.map((text) => digestSpelling(Buffer.from(text), DIALECTS.kdl2(), false).hash);
  expect(new Set(hashes).size).toBe(texts.length);
});

test("a large dotenv file is formatted around a quote that only a shell sees", () => {
  const plain = (indent) => `${indent}KEY=${"x".repeat(100)}\n`.repeat(2700);
  const open = "A=it's\n\n\n B=1\nC=it's\n";
  expect(format(`${plain(" ")}${open} D=1\n`, { dialect: "dotenv" }).output).toBe(`${plain("")}${open}D=1\n`);
});

test("a long file whose braces are all placed oddly", () => {
  const text = "a {\nb; }\n".repeat(3000);
  expect(format(text, { dialect: "kdl" }).output).toBe(text.replaceAll("b", "    b"));
  for (const end of ["}\n", "a {\n"]) expect(format(text + end, { dialect: "kdl" }).diagnostics).toHaveLength(1);
});

test("a line of very many tokens", () =>
  expect(format(`a${"  1".repeat(40_000)}`, { dialect: "kdl" }).output).toBe(`a${" 1".repeat(40_000)}\n`));

test("the fixtures", () => {
  const names = readdirSync(join(ROOT, "fixtures"), { recursive: true }).filter((name) => dialectOfPath(name));
  expect(names.length).toBeGreaterThan(50);
  for (const name of names) {
    const bytes = fixture(name);
    const { output, diagnostics } = format(bytes, { path: name });
    if (diagnostics.length > 0) expect(Buffer.from(output), name).toEqual(bytes);
    else checkFormat(bytes.toString(), dialectOfPath(name));
    if (name.startsWith("valid")) expect(diagnostics, name).toEqual([]);
  }
});

for (const dialect of ["kdl1", "kdl2", "kevs"]) {
  const suite = corpus(dialect);
  test.skipIf(!suite)(`the valid cases of the ${dialect} suite`, () => {
    const inputs = suite.cases.filter(({ valid }) => valid).map(({ input }) => input);
    expect(inputs.map((input) => checkFormat(input, dialect))).not.toEqual(inputs);
  });
}

test.each(["kdl1", "kdl2", "kevs", "kv", "voll", "ecf", "dotenv"])("random %s documents", (dialect) => {
  const random = createRandom(13);
  const make = { kdl1: () => randomKdl(random, 1), kdl2: () => randomKdl(random, 2), kevs: () => randomKevs(random) };
  const texts = Array.from({ length: 120 }, make[dialect] ?? (() => randomFlat(random, dialect)));
  const changed = texts.filter(
    (text) => isValid(text, dialect) && checkFormat(text, dialect, random.pick([undefined, 2, "tab"])) !== text,
  );
  expect(changed.length).toBeGreaterThan(60);
});
