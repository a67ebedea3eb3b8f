import { expect, test } from "vitest";
import { noteOnNoMatch, parseQuery } from "../../src/dialects/kdl/query/help.js";
import { createRandom } from "../support/random.js";

function helpFor(query) {
  try {
    parseQuery(query);
  } catch (error) {
    return error.diagnostic.help;
  }
  return noteOnNoMatch(query) ?? "";
}

const suggestedBy = (help) => /(?:write|as in) `([^`]*)`/.exec(help)?.[1];

test.each([
  ["layout > *", "layout > []"],
  ["*", "[]"],
  ["layout>*", "layout > []"],
  ["layout *", "layout >> []"],
  ['*[a *= " * "]', '[a *= " * "]'],
  ["a.1", 'a > "1"'],
  ["bind[0]", "bind[val(0)]"],
  ["bind[0='Ctrl g']", 'bind[val(0) = "Ctrl g"]'],
  ["[repeat=false]", "[repeat = #false]"],
  ["a b[c==true], null", 'a >> b[c = #true] || "null"'],
  ['[a = r"x"]', '[a = #"x"#]'],
  ["[a=1", undefined],
  ['"*"', undefined],
])("for %s the help gives %s", (query, meant) => expect(suggestedBy(helpFor(query))).toBe(meant));

test("every query that a help suggests parses", () => {
  const random = createRandom(22);
  const value = () => random.pick(["a", "0", "1.x", "true", "#null", "'b c'", '"d"', 'r"e"', "*", "é", "`", ""]);
  const matcher = () =>
    `[${random.pick([value(), "val()", "prop()", "val(x)"])}${random.pick(["=", " = ", "==", "^=", " >", ""])}${value()}]`;
  const step = () => value() + random.pick(["", "", matcher()]);
  const joiner = () => random.pick([" ", ">", " > ", " >", ",", ", ", " ~ ", ".", "||", " => ", "\n"]);
  let count = 0;
  for (let round = 0; round < 2000; round++) {
    const query = step() + random.some(2, () => joiner() + step()).join("");
    const suggested = suggestedBy(helpFor(query));
    if (suggested === undefined) continue;
    expect(() => parseQuery(suggested), `${query} gives ${suggested}`).not.toThrow();
    count++;
  }
  expect(count).toBeGreaterThan(500);
});
