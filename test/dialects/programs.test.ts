import { expect, test } from "vitest";
import { convert } from "../../src/api/format.js";
import { fix, lint } from "../../src/api/index.js";
import { DIALECTS } from "../../src/dialects/all.js";
import { readTree } from "../../src/syntax/tree.js";
import { found } from "../support/index.js";

const NIRI = { path: "niri/config.kdl" };
const binds = (...keys) => `binds {\n${keys.map((key) => `  ${key} { quit; }\n`).join("")}}\n`;

test.each([
  ["Mod+Q", "Mod+Q", true],
  ["Mod+Shift+Q", "shift+MOD+q", true],
  ["Ctrl+Win+A", '"Super + Control+A"', true],
  ["Mod5+A", "ISO_Level3_Shift+Mod5+A", true],
  ["Mod+Prior", "Mod+Page_Up", true],
  ["Mod+Q", "Super+Q", false],
  ["Mod+Q", "Mod+Shift+Q", false],
  ["Mod+Q", "/-Mod+Q", false],
  ["XF86ScreenSaver", "XF86Screensaver", false],
  ["Hyper+Q", "Hyper+Q", false],
])("to niri, are %s and %s one key? %s", (first, second, isSame) => {
  expect(found(binds(first, second), NIRI)).toEqual(isSame ? ["duplicate-key@3:3"] : []);
});

test.each([
  [binds("A") + binds("A"), ["duplicate-key@4:1"]],
  [`${binds("A")}/-${binds("A", "A")}`, []],
  [`${binds("A")}recent-windows {\n${binds("A", "a")}}\n`, ["duplicate-key@7:3"]],
  [`/- kdl-version 1\n${binds("A", "A")}`, ["duplicate-key@4:3"]],
  ['binds {\noutput "a"\noutput "b"\nwindow-rule\nwindow-rule\n', ["unclosed-block@1:7"]],
])("niri's blocks in %j", (text, expected) => expect(found(text, NIRI)).toEqual(expected));

test.each([
  ['bg: "#202030"\n', 'bg "#202030"\n'],
  ["a: {\r\n  b: 1\r\n}", "a {\r\n  b 1\r\n}"],
  ["a:\n  b 1\n", "a:\n  b 1\n"],
])("the YAML colon of %j warns, and only an unsafe fix gives %j", (text, output) => {
  expect(lint(text, { dialect: "kdl" }).diagnostics[0]).toMatchObject({ code: "L.43", severity: "warning" });
  expect([false, true].map((unsafe) => fix(text, { dialect: "kdl", unsafe }).output)).toEqual([text, output]);
});

test("other colons are left alone", () => {
  expect(found('"a:" 1\nx:y b: c:=1\nstd::\n:\n/-d: 1\n', { dialect: "kdl" })).toEqual([]);
});

test("other programs may repeat a node", () => {
  for (const path of ["a.kdl", "zellij/config.kdl"]) expect(found(binds("A", "A"), { path })).toEqual([]);
});

test("niri's includes", () => {
  const text =
    'include "a/b.kdl"\ninclude optional=true "~/c.kdl"\ninclude "~d" optional=false\n/-include "e"\nx { include "f"; }\ninclude 1\n';
  const bytes = Buffer.from(text);
  const dialect = DIALECTS.kdl(bytes, NIRI.path);
  const includes = dialect.program.findIncludes(readTree("a", bytes, dialect));
  expect(includes.map(({ start, end, ...rest }) => [text.slice(start, end), rest])).toEqual([
    ['"a/b.kdl"', { path: "a/b.kdl", base: "folder", isOptional: false }],
    ['"~/c.kdl"', { path: "c.kdl", base: "home", isOptional: true }],
    ['"~d"', { path: "~d", base: "folder", isOptional: false }],
  ]);
});

test.each([
  ["niri-config.kdl", true],
  ["dots/config.niri.kdl", true],
  [".zellij.kdl", true],
  ["niriswitcher.kdl", false],
  ["niri-tools/config.kdl", false],
])("is %s for a program that reads v1? %s", (path, is) => {
  expect(found("a #null\n", { path })).toEqual(is ? ["kdl-version@1:3"] : []);
});

test.each([
  ['tab name = "a" cwd = "b"\n', "spaces around `=`"],
  ["a #true\n", "`#` before"],
  ["a dark\n", "quotes"],
  ['a #"x"#\n', "raw string"],
  ['a """\n  x\n  """\n', '`"""`'],
  ['a "\\s"\n', "escape"],
  ["a { b }\n", "`;`"],
  ["a (t) 1\n", "a type"],
])("what makes %j v2 is named, and fixed as by convert", (text, label) => {
  expect(lint(text, NIRI).diagnostics.map(({ labels }) => labels[0].message)).toEqual([expect.stringContaining(label)]);
  expect(fix(text, NIRI).output).toBe(text);
  expect(fix(text, { ...NIRI, unsafe: true })).toEqual(convert(text, { to: "kdl1" }));
});

test.each(["a #inf\n", "a #true\nb #true\n}\n"])("%j cannot be converted, so there is no fix", (text) => {
  const diagnostic = lint(text, NIRI).diagnostics.find(({ name }) => name === "kdl-version");
  expect([diagnostic.start.offset, diagnostic.fix]).toEqual([2, undefined]);
});

test.each([
  ["kdl2", "on true  // a\nn  1     // b\n", "on #true // a\nn  1     // b\n"],
  ["kdl2", "on true // a\r\nn 1     // b\r\n        // c", "on #true // a\r\nn 1      // b\r\n         // c"],
  ["kdl1", "on #true // a\nn  1     /* b */\n", "on true  // a\nn  1     /* b */\n"],
  ["kdl1", 'a 日本   // a\nb "xy"   // b\n', 'a "日本" // a\nb "xy"   // b\n'],
  ["kdl2", "on true  // a\nn 1 // b\n", "on #true  // a\nn 1 // b\n"],
])("converting to %s keeps the column in %j", (to, text, output) => expect(convert(text, { to }).output).toBe(output));
