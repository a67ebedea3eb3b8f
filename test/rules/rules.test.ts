import { describe, expect, test } from "vitest";
import { fixture, found, latin1, quickProject } from "../support/index.js";
import { findingsOf } from "../support/invariants.js";
import * as api from "../support/subject.js";

const { EXTENSIONS, familyOf, fix, lint, render, RULES } = api;

// test/compose/rules.test.ts has the rules that need the files beside a Compose file.
describe.each(RULES.filter(({ examples }) => !examples.beside))(
  "$code $name",
  ({ name, examples: { dialect, bad, good, path, loader, exampleFile, schemaFile: schema } }) => {
    async function rulesFor(input) {
      if (exampleFile === undefined)
        return lint(input, { dialect, path, loader, schema, rules: { [name]: "error" } }).diagnostics.map(
          (each) => each.name,
        );
      const { json } = quickProject({ input, example: exampleFile });
      return (await json(["input", "--dialect", dialect, "--example", "example"])).diagnostics.map((each) => each.name);
    }

    test("reports its bad example once, and passes its good one", async () => {
      expect(await rulesFor(bad)).toEqual([name]);
      expect(await rulesFor(good)).toEqual([]);
    });

    const file = `${name}.${EXTENSIONS[familyOf(dialect)]}`;

    test(`reports and fixes fixtures/rules/${file} as the text beside it shows`, async () => {
      const input = fixture(`rules/${file}`);
      const { run, path: pathOf } =
        exampleFile === undefined ? {} : quickProject({ [file]: input, example: exampleFile });
      const options = { dialect, path: path ?? file, loader, schema, rules: { [name]: "warn" } };
      const report = run
        ? (await run([file, "--example", pathOf("example"), "--width", "100"])).stdout
        : render(lint(input, options), { width: 100 });
      const output = run
        ? Buffer.from(
            (await run(["--unsafe-fixes", "--stdin-filename", file, "--example", "example"], { input })).stdout,
          )
        : fix(input, { ...options, unsafe: true }).output;
      const isFixed = !input.equals(output);
      expect(report).toContain(`: ${name}\n`);
      expect(isFixed).toBe(report.includes("would mend"));
      await expect(isFixed ? `${report}\nAfter the fixes:\n${Buffer.from(output)}` : report).toMatchFileSnapshot(
        `../../fixtures/rules/${file}.txt`,
      );
    });

    test("finds the same with no short cut taken", () => {
      const sample = fixture(`rules/${file}`);
      for (const input of [
        sample,
        Buffer.concat([sample, Buffer.from(`\n${good}`)]),
        Buffer.concat([Buffer.from(good), sample]),
      ])
        expect(findingsOf(api, input, dialect, false)).toEqual(findingsOf(api, input, dialect, true));
    });
  },
);

// A new rule joins this list when it is released.
test("released codes and names never change, and none is used twice", () => {
  expect(new Set(RULES.flatMap(({ code, name }) => [code, name])).size).toBe(2 * RULES.length);
  expect(RULES.map(({ code, name }) => `${code} ${name}`)).toEqual(
    expect.arrayContaining(
      (
        "B.1 bom, B.2 invalid-utf8, B.3 invalid-character, B.4 empty-key, B.5 missing-operator, B.6 invalid-key, B.7 missing-final-eol, " +
        "S.1 unterminated-string, S.2 invalid-escape, S.3 invalid-value, S.4 missing-terminator, S.5 unclosed-block, S.6 unexpected-token, " +
        "S.7 invalid-format-line, S.8 too-deep, S.9 invalid-multiline-string, L.1 duplicate-key, L.2 leading-whitespace, " +
        "L.3 trailing-whitespace, L.4 inline-comment, L.5 quoted-value, L.6 invisible-character, L.7 carriage-return, L.8 empty-segment, " +
        "L.9 parent-value, L.10 key-case, L.11 key-order, L.12 extra-blank-line, L.13 space-around-operator, L.14 mixed-line-endings, " +
        "L.15 json-value, L.16 unused-suppression, L.17 invalid-suppression, L.18 ambiguous-hash, L.19 bad-substitution, L.20 curly-quotes, " +
        "L.21 unquoted-space, L.22 missing-key, L.23 undocumented-key, L.24 ambiguous-escape, L.25 unquoted-url, L.26 url-password, L.27 single-quotes, L.28 kdl-version, " +
        "L.29 accidental-dollar, L.30 windows-path, L.31 unexpanded-reference, L.32 shell-syntax, L.33 unsupported-syntax, " +
        "L.34 wrong-value, L.35 required-key, L.36 unknown-key, L.37 deprecated-key"
      ).split(", "),
    ),
  );
});

test.each([
  "#fff",
  "1px solid #ff8800",
  "linear-gradient(to top, #fff 0%, #abc 100%)",
  "https://example.com/a#top",
  "see room #12 for more",
  "join #general",
  "C# and F# are fine",
  '"a" and "b"',
  "5'11\"",
  '{"t": "a # b c", "u": ["#a b c"]}',
  "'tis the season",
  "👨‍👩‍👧 ❤️ 1️⃣ 🏳️‍🌈 👍🏽 🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}",
  "می\u200cخواهم",
  "שלום (\u200fabc\u200e)",
  "क्\u200dष",
  "10\u00a0km",
  "a\tb",
])("the value %j is innocent", (value) => {
  expect(found(`A=${value}\n`)).toEqual([]);
  expect(found(`a=${value}\n`, { dialect: "voll" })).toEqual([]);
});

test.each([
  ["A= \n", ["trailing-whitespace@1:3"]],
  ["A=a\u200db\n", ["invisible-character@1:4"]],
  ["A=x\u{e0041}\n", ["invisible-character@1:4"]],
  ["# \u202eevil\n# \u200b\n", ["invisible-character@1:3"]],
  ["A=1 #set by the installer\n", ["inline-comment@1:5"]],
  ["A='x'\r\n", ["quoted-value@1:3"]],
])("%j warns", (input, expected) => {
  expect(found(input)).toEqual(expected);
});

test.each([
  ["a.b.c=1\na=2\na.d=3\n", ["parent-value@2:1"]],
  ["a=1\nab.c=2\n", []],
  ["a=1\na.=2\n", ["empty-segment@2:2"]],
  ["# note\ra=1\r\n", ["carriage-return@1:7"]],
])("VOLL %j", (input, expected) => {
  expect(found(input, { dialect: "voll" })).toEqual(expected);
});

test("opt-in rules take options, and codes in any letter case", () => {
  expect(found("a=1\nB=2\n", { rules: { "l.10": ["warn", { style: "lower" }] } })).toEqual(["key-case@2:1"]);
  expect(
    found("B=1\n\n\nA=2\n\n\n\nC=1\n", { rules: { "KEY-ORDER": "warn", "extra-blank-line": ["warn", { max: 2 }] } }),
  ).toEqual(["extra-blank-line@7:1"]);
  expect(found('a=1\nb= 1\nc={"x":[1,null]}\nd=01\n', { dialect: "voll", rules: { "json-value": "warn" } })).toEqual([
    "json-value@2:3",
    "json-value@4:3",
  ]);
});

test.each([
  ["host: db", "host=db"],
  ["host db", "host=db"],
  ["export A=1", "A=1"],
  ["set A=1", "A=1"],
  ["A := 1", "A=1"],
  ["// note", "# note"],
  ["A= # seconds", "# seconds\nA="],
  ["; A=1", "# A=1"],
  ["a.b-c=1", "a_b_c=1"],
  ['"name"=x', "name=x"],
  ["größe=1", "groesse=1"],
  ["Ａ＝1", "A=1"],
  ["\u00a0A=1", "A=1"],
  ["A=1\rB=2", "A=1\nB=2"],
  ["A=1\r\r", "A=1\r"],
  ['A = "x" # note ', "# note\nA=x"],
])("the line %j is mended to %j", (line, mended) => {
  expect(fix(`Z=0\n${line}\n`, { unsafe: true })).toEqual({ output: `Z=0\n${mended}\n`, diagnostics: [] });
});

test("Windows-1252 is recoded, byte by byte", () => {
  expect(Buffer.from(fix(latin1("A=\x93caf\xe9\x94 \x805\n"), { unsafe: true }).output).toString()).toBe(
    "A=“café” €5\n",
  );
});

test.each([
  ["kv", "A := 1\n", "write `A=1`"],
  ["kv", "A=1\r", "line ends"],
  ["kv", "#!/bin/run\rA=1\r", "carriage return"],
  ["voll", "# note\ra=1\r", "carriage return"],
  ["kevs", "# note\ra = 1;\r", "carriage return"],
  ["dotenv", "source .env.local\n", "not a shell script"],
  ["dotenv", "A=\"one'\n", 'write `A="one"`'],
  ["dotenv", 'A="x # note\n', 'write `A="x" # note`'],
  ["dotenv", 'A="$(cat "f")"\n', "remove the inner ones"],
  ["ecf", "format 2 # current\n", "move the comment"],
  ["ecf", "format 1\na: null\n", "write `a: empty`"],
  ["ecf", 'format 1\na: "one\ntwo"\n', "never closed"],
  ["kevs", "a = ;\n", 'write `a = "";`'],
  ["kevs", "a = 1_000;\n", "write `a = 1000;`"],
  ["kevs", "a = [1 2 3];\n", "write `a = [1; 2; 3;];`"],
  ["kevs", 'a = "say "hi"";\n', 'write `\\"`'],
  ["kdl2", 'a "say "hi" now"\n', 'write `\\"`'],
  ["kdl2", "a #True\n", "write `a #true`"],
  ["kdl2", 'a """ \n  x\n  """\n', "white space follows"],
  ["kdl1", "a http://host/x\n", 'write `a "http://host/x"`'],
])("in %s, %j is one mistake, and its report says %j", (dialect, input, text) => {
  const diagnostics = lint(input, { dialect }).diagnostics.filter(({ code }) => code !== "B.3");
  expect(diagnostics.map(({ message, help }) => `${message}\n${help}`)).toEqual([expect.stringContaining(text)]);
  expect(diagnostics[0].help).not.toContain("already");
});
