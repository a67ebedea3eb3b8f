import { expect, test } from "vitest";
import { convert } from "../../src/api/format.js";
import { randomKdl } from "../support/documents.js";
import { corpus } from "../support/index.js";
import { createRandom } from "../support/random.js";
import { checkConvert } from "../support/rewriting.js";

test.each([
  ['a  true null "x" // true\n', 'a  #true #null "x" // true\n'],
  ['a r"c:\\d" r##"x"#y"## r#"""# "\\/"\n', 'a #"c:\\d"# ##"x"#y"## "\\"" "/"\n'],
  ['a "x\n \n y" r"x\n\\"\n', 'a """\nx\n\\u{20}\n y\n""" #"""\nx\n\\\n"""#\n'],
  ['a "x\r\ny"\r\n', 'a """\r\nx\\r\r\ny\r\n"""\r\n'],
  ["(#t)inf a#b=1 /-.5=false\n", '("#t")"inf" "a#b"=1 /-".5"=#false\n'],
  ["\ufeff/- kdl-version 1\na\n", "\ufeff/- kdl-version 2\na\n"],
])("to v2: %j", (input, output) => expect(checkConvert(input, "kdl1")).toBe(output));

test.each([
  ['a  #true b k=c #"x"# "\\s\\\n  y" // #true\n', 'a  true "b" k="c" r#"x"# " y" // #true\n'],
  ['a """\n  x\n   "y"\n  """\n', 'a "x\n \\"y\\""\n'],
  ['a """\r\n  x\r\n  y\r\n  """\r\n', 'a "x\\ny"\r\n'],
  ["a { b { c } /* x */ }\n", "a { b { c; }; /* x */ }\n"],
  ["( t ) a<b k /* x */ = 1\n", '(t)"a<b" k=1 /* x */\n'],
  ["/- // x\n\na 1/-2\n", "/- \\ // x\n\\\na 1 /-2\n"],
  ["a /-{ b } { c } /-{ d }\n", "a /* /-{ b; } */ { c; } /* /-{ d; } */\n"],
  ["/- kdl-version 2\n\\\na\vb \\", "/- kdl-version 1\n\na\nb "],
])("to v1: %j", (input, output) => expect(checkConvert(input, "kdl2")).toBe(output));

test.each([
  ["a #inf /-#nan\n", { to: "kdl1" }, ["1:3", "1:10"]],
  ['a {} /-{ b "*/" }\n', { to: "kdl1" }, ["1:6"]],
  ["a true // \u202e\n", { to: "kdl2" }, ["1:11"]],
  ["a true {\n", { to: "kdl2" }, ["1:8"]],
  ["a true\n", { to: "kdl2", path: "niri/config.kdl" }, ["1:1"]],
])("%j comes back unchanged with %j", (input, options, places) => {
  const { output, diagnostics } = convert(input, options);
  expect([output, diagnostics.map(({ start }) => `${start.line}:${start.column}`)]).toEqual([input, places]);
});

test("either version is read, and the target's comes back as it is", () => {
  for (const input of ["a true\n", "a #true\n"]) {
    expect(convert(input, { to: "kdl1" })).toEqual({ output: "a true\n", diagnostics: [] });
    expect(convert(input, { to: "kdl2" })).toEqual({ output: "a #true\n", diagnostics: [] });
  }
});

test("a wrong argument is an exception", () => {
  for (const options of [undefined, { to: "kdl" }, { to: "kdl2", dialect: "kv" }, { to: "kdl2", path: ".env" }])
    expect(() => convert("", options)).toThrow(TypeError);
});

for (const [version, dialect] of [
  [1, "kdl1"],
  [2, "kdl2"],
]) {
  const other = `kdl${3 - version}`;
  /** Gives the inputs that had to change. */
  const thereAndBack = (inputs) =>
    inputs.filter((input) => {
      const output = checkConvert(input, dialect);
      checkConvert(output, other);
      return output !== input;
    });
  const suite = corpus(dialect);
  test.skipIf(!suite)(`the valid cases of the ${dialect} suite, there and back`, () => {
    const inputs = suite.cases.filter(({ valid, input }) => valid && !input.includes("#inf")).map(({ input }) => input);
    expect(thereAndBack(inputs).length).toBeGreaterThan(10);
  });

  test(`random ${dialect} documents, there and back`, () => {
    const random = createRandom(13);
    expect(thereAndBack(Array.from({ length: 120 }, () => randomKdl(random, version))).length).toBeGreaterThan(40);
  });
}
