import { expect, test } from "vitest";
import { renderDiagnostic } from "../../src/api/diagnostics.js";
import { textOf } from "../../src/diagnostic/resolve.js";
import { TEXT_KINDS } from "../../src/source/source.js";
import { kindFinder } from "../../src/syntax/highlight.js";
import { openSource } from "../../src/syntax/scan.js";
import { fixture } from "../support/index.js";
import { createRandom, randomInput, randomText } from "../support/random.js";
import * as subject from "../support/subject.js";

const { DIALECT_NAMES, DIALECTS, lint, render } = subject;

const TAGS = { key: "k", string: "s", number: "n", keyword: "w", comment: "c", standIn: "x" };
const theme = {
  colors: Object.fromEntries(Object.entries(TAGS).map(([kind, tag]) => [kind, (text) => `${tag}‹${text}›`])),
};
const strip = (text) => text.replace(/\x1b\[\d+m/g, "");
const rowsIn = (report) => Array.from(strip(report).matchAll(/^[ >]+\d+ [│|] ?(.*)$/gm), (match) => match[1]);
const open = (dialect, text, name = "a") => openSource(name, Buffer.from(text), DIALECTS[dialect](Buffer.from(text)));
const draw = (source, start, options) =>
  renderDiagnostic({ message: "x", source, labels: [{ start }] }, { theme, context: 9, ...options });

test.each([
  ["kv", "# a\nA=b c", "c‹# a›\nk‹A›=s‹b c›"],
  ["kv", "host: localhost\nport 80\n// a b", "k‹host›: s‹localhost›\nk‹port› s‹80›\nc‹// a b›"],
  ["kv", "A=b\u200bc\nTOKEN=12", "k‹A›=s‹b›x‹<U+200B>›s‹c›\nk‹TOKEN›=x‹<masked>›"],
  ["voll", "a.b=世界\na.c: 1", "k‹a.b›=s‹世界›\nk‹a.c›: s‹1›"],
  ["dotenv", 'export A="a\nB=b" # c', 'w‹export› k‹A›=s‹"a›\ns‹B=b"› c‹# c›'],
  ["dotenv", 'A="lost\nB: 1', 'k‹A›=s‹"lost›\nk‹B›: s‹1›'],
  ["ecf", "format 1\n##\na: 1\n##\nb: true", "w‹format› n‹1›\nc‹##›\nc‹a: 1›\nc‹##›\nk‹b›: w‹true›"],
  ["ecf", 'a = 1\nb: word\nc: "lost', 'k‹a› = n‹1›\nk‹b›: s‹word›\nk‹c›: s‹"lost›'],
  ["kevs", "a = [1; true; `b\nc = 1`;];", "k‹a› = [n‹1›; w‹true›; s‹`b›\ns‹c = 1`›;];"],
  ["kevs", "a: 1;\nb = 1.5;\nc = 'd';", "k‹a›: n‹1›;\nk‹b› = n‹1.5›;\nk‹c› = s‹'d'›;"],
  ["kdl2", "a (u8)1 b=#true /* c\nd */ e", "k‹a› (w‹u8›)n‹1› k‹b›=w‹#true› c‹/* c›\nc‹d */› s‹e›"],
  ["kdl2", 'a 1.2.3 #yes\nb "lost', 'k‹a› n‹1.2.3› w‹#yes›\nk‹b› s‹"lost›'],
  ["kdl2", "a /-b=(t)1 2 /-{ c; } { /-d 1 }", "k‹a› c‹/-b=(t)1› n‹2› c‹/-{ c; }› { c‹/-d 1 ›}"],
  ["kdl1", "/-a \\\n1 {\nb\n}\nc; /-d; e", "c‹/-a \\›\nc‹1 {›\nc‹b›\nc‹}›\nk‹c›; c‹/-d;› k‹e›"],
])("%s is coloured: %j", (dialect, text, expected) => {
  expect(rowsIn(draw(textOf(open(dialect, `${text}\n`)), 0)).join("\n")).toBe(expected);
});

test.each(["fancy", "frame"])("%s colours the marked line and those around it", (format) => {
  const rows = rowsIn(render(lint("A=1\nb-c=2\n# d\n"), { format, theme }));
  expect(rows).toEqual(["k‹A›=s‹1›", "k‹b-c›=s‹2›", "c‹# d›"]);
});

test("the colour after a mask does not tell what is under it", () => {
  const rows = ["ab", "a#"].map((password) => rowsIn(draw(textOf(open("dotenv", `A=ftp://u:${password}@host\n`)), 0)));
  expect(rows[0]).toEqual([expect.stringMatching(/x‹<masked>›s‹@host›$/)]);
  expect(rows[1]).toEqual(rows[0]);
});

test("a window of a long line, and a second file, have their own colours", () => {
  const labels = [{ start: 5000 }, { start: 0, source: textOf(open("kevs", "b = 1;\n", "b")) }];
  const source = textOf(open("kdl2", `a "${"b 1 ".repeat(20_000)}"\n`));
  const rows = rowsIn(renderDiagnostic({ message: "x", source, labels }, { theme }));
  expect(rows).toEqual([expect.stringMatching(/^…s‹[b1 ]+›…$/), "k‹b› = n‹1›;"]);
});

test.each(DIALECT_NAMES)("%s: colour adds only escapes, and each line closes its own", (dialect) => {
  const random = createRandom(13);
  for (let round = 0; round < 60; round++) {
    const result = lint(randomInput(subject, random, dialect), { dialect });
    const options = {
      format: random.pick(["fancy", "frame"]),
      width: random.pick([20, 50, 120]),
      ascii: random.chance(0.3),
      showSecrets: random.chance(0.2),
    };
    const coloured = render(result, { ...options, color: true });
    expect(strip(coloured)).toBe(render(result, options));
    const left = /\x1b\[(?:(?:3[0-7]|9\d)m(?!.*\x1b\[39m)|[12]m(?!.*\x1b\[22m)|3m(?!.*\x1b\[23m))/;
    expect(coloured).not.toMatch(left);
  }
});

const LARGE = [
  ["kv", "", fixture("valid/app.kv"), ""],
  ["voll", "", fixture("valid/app.voll"), ""],
  ["dotenv", "", `${fixture("valid/app.env")}A="a\nB=1\n# c\n"\n`, ""],
  ["dotenv", "", "# only comments\n", ""],
  ["dotenv", "", "only: mistakes\n", ""],
  ["ecf", "format 1\n", '##\na: 1\n##\nb@: "\n"c: 1\n"d\ne@: 1\n', ""],
  ["kevs", "a = {\nb = [\n", '1;\n"c";\n{ d = `\ne = 1;\n`; f = [\ntrue;\n]; };\n# g\n', "];\nh = 1;\n};\n"],
  ["kevs", "a = [", "1; { b = true; }; ", "];\n"],
  ["kdl1", "a {\n", fixture("valid/app-v1.kdl"), "}\n"],
  ["kdl2", "a {\n", 'b """\nc 1\n""" \\\n d=1\n/*\ne 1\n*/\n/-f {\n  g 1\n  h 2\n}\n', "}\n"],
  ["kdl2", "/-a {\n  b {\n", "    c 1\n", "  }\n}\nd 1\n"],
].map(([dialect, head, body, tail]) => {
  const parts = Array.from({ length: 120_000 / body.length }, (_, index) => String(body).replaceAll("@", index));
  return [dialect, String(body).slice(0, 20), Buffer.from(head + parts.join("") + tail)];
});

test.each(LARGE)("sections of a large %s file have the colours of the whole: %j", (name, _, bytes) => {
  const dialect = DIALECTS[name](bytes);
  const all = { start: 0, end: bytes.length };
  const whole = kindFinder({ around: () => ({ ...all, text: bytes, shift: 0 }) }, dialect)(all);
  const kinds = openSource("a", bytes, dialect).findKinds(all);
  expect(whole.some(Boolean)).toBe(true);
  expect(whole.findIndex((kind, at) => kind !== kinds[at])).toBe(-1);
});

test.each(LARGE)("only what is shown of a large %s file is tokenised: %j", (name, _, bytes) => {
  const dialect = DIALECTS[name](bytes);
  const cost = (color) => {
    const read = { tokenised: 0, passes: 0 };
    const parse = (text, from, sink) => {
      if (sink.token) read.tokenised += text.length;
      else read.passes++;
      dialect.parse(text, from, sink);
    };
    const source = textOf(openSource("a", bytes, { ...dialect, parse }));
    for (let back = 20; back > 0; back--) draw(source, bytes.length - back, { color, context: 1 });
    return read;
  };
  const [off, on] = [cost(false), cost(true)];
  expect(off.tokenised).toBe(0);
  expect(on.tokenised).toBeGreaterThan(0);
  expect(on.tokenised).toBeLessThan(40_000);
  expect(on.passes).toBe(off.passes);
});

test("a theme that paints the frame gets no terminal colours inside it", () => {
  const names = ["error", "secondary", "help", "path", "gutter", "standIn"];
  const colors = Object.fromEntries(names.map((name) => [name, (text) => `<i>${text}</i>`]));
  const result = lint("A=1\nb-c=2\n");
  expect(render(result, { theme: { colors } })).not.toContain("\x1b");
  expect(rowsIn(render(result, { theme: { colors: { error: colors.error } } }))).toEqual(["A=1", "b-c=2"]);
  expect(render(result, { theme: { colors: { error: colors.error } } })).toContain("\x1b[94mA\x1b[39m");
});

test("`highlight` gets the shown lines, in UTF-16 units, and only with colour on", () => {
  const calls = [];
  const highlight = (text, place) => {
    calls.push([text, place]);
    return [{ start: text.indexOf("if"), end: text.indexOf("if") + 2, kind: "keyword" }];
  };
  const source = { name: "a.js", text: Buffer.from("a\r\n😀\t? if é\r\nc\r\n").fill(0xe9, 8, 9) };
  for (const options of [{ color: false }, { format: "narrated" }, { format: "json" }])
    draw(source, 3, { highlight, ...options });
  expect(calls).toEqual([]);
  expect(rowsIn(draw(source, 3, { highlight, context: 0 }))).toEqual(["😀  x‹<0xE9>› w‹if› é"]);
  expect(calls).toEqual([["😀\t\ufffd if é", { name: "a.js", line: 2, column: 1 }]]);

  const long = { name: "b.js", text: `${"a ".repeat(5000)}if${" b".repeat(5000)}` };
  expect(draw(long, 10_000, { highlight })).toContain("a w‹if› b");
  const [text, { column }] = calls[1];
  expect(text.length).toBeLessThan(120);
  expect(column + text.indexOf("if")).toBe(10_001);
});

test("whatever `highlight` returns, the report only gains colours", () => {
  const random = createRandom(7);
  const offset = () => random.pick([random.below(30), random.below(30), -3, 1.5, NaN, Infinity, "1", undefined]);
  const kind = () => random.pick([...TEXT_KINDS, "error", "constructor", "\x1b[2J", null]);
  const highlighters = [
    () => random.some(9, () => ({ start: offset(), end: offset(), kind: kind(), text: "\x1b[2J" })),
    (text) => `\x1b[2J${text}\n`,
    () => random.pick([undefined, null, 1, {}, [null]]),
    () => JSON.parse("{"),
    function* () {
      for (;;) yield { start: 0, end: 99, kind: "string" };
    },
  ];
  for (let round = 0; round < 200; round++) {
    const source = { name: "a.js", text: `apiKey = "hunter2";\n${randomText(random, 20)}` };
    const options = { theme: undefined, highlight: random.pick(highlighters), width: random.pick([30, 120]) };
    const coloured = draw(source, 0, { ...options, color: true });
    expect(strip(coloured)).toBe(draw(source, 0, options));
    expect(coloured).toContain("\x1b[2m\x1b[3m<masked>\x1b[23m\x1b[22m");
  }
});

test.each([
  [{ highlight: "sql" }, "`highlight` must be a function"],
  [{ theme: { colors: { comment: "grey" } } }, "`theme.colors.comment` must be a function"],
])("%j is a TypeError", (options, message) => {
  expect(() => renderDiagnostic({ message: "x" }, options)).toThrow(new TypeError(message));
});
