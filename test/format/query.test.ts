import { expect, test } from "vitest";
import { DiagnosticError, parseDocument } from "../../src/api/index.js";
import { corpus } from "../support/index.js";
import { createRandom } from "../support/random.js";

const open = (text) => parseDocument(text, { dialect: "kdl" });
const suite = corpus("kql");

test.skipIf(!suite)("the queries of the public suite", () => {
  expect(suite.cases).toHaveLength(113);
  for (const { input, query, expected } of suite.cases)
    expect(open(input).query(query), query).toEqual(open(expected).nodes());
});

const document = open(`a 1 { b 2 k=1 k=(t)x; (t)c 3; b 4 { b 5; }; }\n"x y" 6 9007199254740993\nb 7 #null`);

test.each([
  ["top()", [1, 6, 7]],
  ["top() > b", [7]],
  ["top() + b", []],
  ["b + c || b || a > b", [2, 3, 4, 5, 7]],
  ["b ++ b", [4]],
  ["b + b", []],
  ['"x y" + []', [7]],
  ["(t)c[val() >= 3][val() < 0x4]", [3]],
  ["[k = x] || [k = 1]", [2]],
  ["[prop(k) = (t)]", [2]],
  ["[val() != (t)][val() > 6]", [7]],
  ["[val(1) > 9007199254740992]", [6]],
  ["[val(1) = #null]", [7]],
  ['[val() = "1"]', []],
  ["[values() = #null] || [props()]", [2, 7]],
  ["[constructor]", []],
  ["\ufeff a /* c */ >\n c ", [3]],
])("%s", (query, firsts) => expect(document.queryValues(query, 0)).toEqual(firsts));

test("below one node, and a property of each match", () => {
  expect(document.queryValues("top()", 0, "a")).toEqual([2, 3, 4]);
  expect(document.query("b", document.query("b[val() = 4]")[0])).toEqual(document.nodes(["a", "b"]));
  expect(document.query("b", "absent")).toEqual([]);
  expect(document.queryValues("b", "k")).toEqual([{ type: "t", value: "x" }]);
});

test.each([
  ["é b", " ", "`é >> b`"],
  ["a ~ b", "~", "`a ++ b`"],
  ["a, b", ",", "`a || b`"],
  ["a => val()", "=>", "`a`"],
  ["[a=1]", "=", "`[a = 1]`"],
  ["[a^=x]", "^=", "`[a ^= x]`"],
  ["[a == 1]", "==", "`[a = 1]`"],
  ["a >b", ">", "`a > b`"],
  ["[a = true]", "true", "`#true`"],
  ["[a = 1.x]", "1.x", "quotes"],
  ["[vall()]", "vall", "`val`"],
  ["[val(-1)]", "-1", "from 0"],
  ["a > top()", "top", "start"],
  ["a >", "", "name"],
  ["", "", "name"],
  ["> a", ">", "name"],
  ["a[b", "", "`]`"],
  ['"a', '"', '`"`'],
  ["1", "1", '`"1"`'],
])("the mistake in %j", (query, marked, help) => {
  let error;
  try {
    document.query(query);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(DiagnosticError);
  const { source, labels } = error.diagnostic;
  expect([source.text, query.slice(labels[0].start, labels[0].end)]).toEqual([query, marked]);
  expect(error.diagnostic.help).toContain(help);
});

test("any text is a query or a diagnostic", () => {
  const random = createRandom(13);
  const pieces = [
    ...'ab1  []()"#\\=>+|/*é\0\n;',
    " > ",
    " = ",
    "val(",
    "top(",
    "prop(",
    '"""',
    "#true",
    "\\u{",
    "\ud800",
  ];
  for (let count = 0; count < 3000; count++) {
    const query = random.some(7, () => random.pick(pieces)).join("");
    try {
      document.query(query);
    } catch (error) {
      expect(error, query).toBeInstanceOf(DiagnosticError);
    }
  }
});

test("a deep and a wide document", () => {
  expect(open(`${"a {\n".repeat(500)}b\n${"}\n".repeat(500)}`).query("a >> a >> a >> a >> a >> b")).toHaveLength(1);
  expect(open("a\n".repeat(20_000)).query("a ++ a ++ a")).toHaveLength(19_998);
});

test("only KDL can be queried", () => expect(() => parseDocument("A=1\n").query("A")).toThrow(/only KDL/));
