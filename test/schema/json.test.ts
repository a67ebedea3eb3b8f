import { expect, test } from "vitest";
import { lint } from "../../src/api/index.js";
import { compileRustRegex } from "../../src/schema/json/rust-regex.js";

const schemaOf = (entries, more = {}) => JSON.stringify({ version: "1.0.0", entries, ...more });
const names = (input, schema, options = {}) =>
  lint(input, { path: ".env", schema, ...options }).diagnostics.map(({ name }) => name);

// The verdicts are model-labelled, from the source of dotenv-linter 4.
test.each([
  [{}, ["", "x"], []],
  [{ type: "String", regex: "^[A-D]+$" }, ["ABD"], ["", "abd"]],
  [{ type: "Integer" }, ["0", "+7", "-2147483648", "2147483647", "007"], ["", "2147483648", "1.0", "1e3", " 1"]],
  [{ type: "Integer", regex: "^1$" }, ["2"], ["x"]],
  [{ type: "Float", regex: null }, ["1", "-1.5", ".5", "5.", "1e99", "inf", "NaN"], ["", ".", "1,5", "1f"]],
  [{ type: "Boolean" }, ["true", "FALSE", "yes", "NO", "1", "0"], ["", "True", "on", "t"]],
  [{ type: "Url" }, ["https://example.com", "redis://db:6379/0"], ["", "example.com", "http://"]],
  [
    { type: "Email" },
    ["a@example.com", "root@localhost", "ü@bü.de", "Shop <a@example.com>", '"a b"@c.d', "a@[192.0.2.1]"],
    ["", "a", "a@", "@b", "a b@c", "a..b@c", "a@-b.c", "a@b..c", `${"a".repeat(65)}@b`],
  ],
])("the entry %j takes %j", (entry, good, bad) => {
  const isWrong = (value) => names(`A='${value}'\n`, schemaOf({ A: entry })).includes("wrong-value");
  expect([...good, ...bad].filter(isWrong)).toEqual(bad);
});

test("a required key must only stand there, and other keys are errors unless allowed", () => {
  const entries = { NAME: { key: "NAME", required: true, note: [1, {}] }, PORT: {} };
  expect(names("NAME=\n", schemaOf(entries))).toEqual([]);
  expect(names("OTHER=1\n", schemaOf(entries))).toEqual(["unknown-key", "required-key"]);
  expect(names("NAME=a\nOTHER=1\n", schemaOf(entries, { allow_other_keys: true }))).toEqual([]);
  expect(names("NAEM=a\n", schemaOf(entries))).toEqual(["required-key"]);
  expect(names("NAEM=a\n", schemaOf(entries), { rules: { "required-key": "off" } })).toEqual(["unknown-key"]);
  expect(names("# dotenv-linter:off SchemaViolation\nOTHER=1\n", schemaOf(entries))).toEqual([]);
});

test("a key of ECF may hold a space, and one named `__proto__` is a key", () => {
  const schema = '{"version": "1", "entries": {"my port": {"type": "Integer"}, "__proto__": {"required": true}}}';
  expect(names("format 1\nmy port: 1.5\n", schema, { path: "a.ecf" })).toEqual(["wrong-value", "required-key"]);
});

test.each([
  ['{"version": "1", "entries": {},}', /not valid JSON/, "remove the comma"],
  ['{"version": "1", // note\n}', /not valid JSON/, "no comments"],
  ['{"version": "1", "entries": {"A": {"regex": "\\d"}}}', /not valid JSON/, "write a backslash as"],
  ['{"version": "1", "entries": {', /ends too soon/, "name"],
  [`{"a": ${"[".repeat(9999)}`, /not valid JSON/, "nest it less"],
  ['{"type": "object", "properties": {}}', /no `entries`/, "dotenv-linter"],
  ['{"entries": {}}', /no `version`/, '"version"'],
  ['{"version": "1", "entries": {"A": {}, "A": {}}}', /`A` is given already/, "keep one"],
  [schemaOf({ A: "Integer" }), /not an object/, '{"type": "Integer"}'],
  [schemaOf({ A: { type: "integer" } }), /no type `integer`/, "did you mean `Integer`?"],
  [schemaOf({ A: { required: "true" } }), /not a boolean/, "without quotes"],
  [schemaOf({ A: { regex: "[a" } }), /unclosed character class/, "Rust"],
  [schemaOf({ A: { regex: "(?=a)" } }), /look-around/, "Rust"],
])("the schema %#, which is broken, says %s", (schema, message, help) => {
  expect(() => names("", schema)).toThrow(
    expect.objectContaining({
      diagnostic: expect.objectContaining({
        message: expect.stringMatching(message),
        help: expect.stringContaining(help),
      }),
    }),
  );
});

test.each([
  ["b+", "abc", "ac"],
  ["(?i)^[a-cж]+x$", "AbЖX", "dx"],
  ["^a(?i:b)c$", "aBc", "aBC"],
  ["^(a(?i)b)c$", "aBc", "aBC"],
  ["(?i)^[^a]$", "b", "A"],
  ["\\A(?P<n>\\d{2, 3})\\z", "١٢", "1"],
  ["^\\w+$", "größe_1", "a-b"],
  ["(?-u)^\\w+$", "a_1", "ö"],
  ["\\bé\\b", "a é", "aé"],
  ["^[[:alpha:]_-]+[[:^digit:]]$", "a_-!", "a1"],
  ["^\\pL\\p{Greek}\\P{Lu}$", "aαb", "aαB"],
  ["^[a-z&&[^aeiou]]+$", "xyz", "xa"],
  ["^[\\w--\\d]$", "a", "1"],
  ["^[a-c~~b-d]+$", "ad", "b"],
  ["^[]a(|/]\\-\\#\\x{41}\\x42}$", "]-#AB}", "b-#AB}"],
  ["(?x) ^ a \\  b  # note\n $", "a b", "ab"],
  ["^a.b$", "a\rb", "a\nb"],
  ["(?s)^a.b$", "a\nb", "ab"],
  ["(?m)^b$", "a\nb\nc", "ab"],
  ["^[^\\s@]+\\S*?$", "a@", " a"],
  ["^(?:[^a]b)+$", "cbdb", "ab"],
])("Rust's pattern %j matches %j and not %j", (pattern, good, bad) => {
  expect([good, bad].map((text) => compileRustRegex(pattern).test(text))).toEqual([true, false]);
});
