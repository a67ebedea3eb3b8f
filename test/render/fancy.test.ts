import { expect, test } from "vitest";
import { DiagnosticError, renderDiagnostic, toReport } from "../../src/api/diagnostics.js";
import { lint, render } from "../../src/api/index.js";
import { fixture } from "../support/index.js";

const at = (text, part, message) => ({ start: text.indexOf(part), end: text.indexOf(part) + part.length, message });
const draw = (text, labels, options = {}) =>
  renderDiagnostic({ message: "m", source: { name: "f", text }, labels }, options);

test.each([
  ["\t", 4],
  ["ab\t", 4],
  ["世界", 4],
  ["😀", 2],
  ["👩‍💻", 2],
  ["❤️", 2],
  ["🇩🇪", 2],
  ["e\u0301", 1],
  ["\u1112\u1161\u11ab", 2],
  ["\x1b", 8],
])("an underline lands right after %j", (before, width) => {
  const text = `${before}X`;
  expect(draw(text, [at(text, "X", "here")]).split("\n")[4]).toBe(`   · ${" ".repeat(width)}┬`);
});

test("several labels on a line, an empty span, labels far apart and a span over lines", () => {
  const text = "one two three\n2\n3\n4\n5\nopen {\n  a\n  b\n  c\n  d\n  e\n}\n";
  const labels = [
    at(text, "two", "second"),
    at(text, "one", "first"),
    { start: 13, message: "end" },
    { start: text.indexOf("{"), end: text.length - 1, message: "block" },
  ];
  expect(draw(text, labels)).toMatchInlineSnapshot(`
    "error
      × m
        ╭─[f:1:5]
      1 │     one two three
        ·     ─┬─ ─┬─      ▲
        ·      │   │       ╰── end
        ·      │   ╰── second
        ·      ╰── first
      2 │     2
        ┆
      5 │     5
      6 │ ╭─▶ open {
      7 │ │     a
      8 │ │     b
        ┆ │
     10 │ │     d
     11 │ │     e
     12 │ ├─▶ }
        · ╰── block
        ╰────
    "
  `);
});

test("a very long line is cut to a window around each label, and text wraps", () => {
  const text = `${"a".repeat(5000)}FIRST${"b".repeat(5000)}SECOND${"c".repeat(5000)}`;
  const report = draw(
    text,
    [at(text, "FIRST", "a message that is far too long to fit beside its label"), at(text, "SECOND", "two")],
    { width: 50 },
  );
  expect(report).toMatch(/…a+FIRSTb+…\n[^]*…b+SECONDc+…/);
  expect(Math.max(...report.split("\n").map((line) => line.length))).toBeLessThanOrEqual(50);
});

test.each([36, 50, 60, 80])("no line of a report is wider than %i", (width) => {
  const report = render(lint(fixture("kv/other-syntaxes.kv"), { path: "a.kv" }), { width });
  expect(report.split("\n").filter((line) => line.length > width)).toEqual([]);
});

test("ASCII, colour and links are asked for, and change nothing else", () => {
  const result = lint("a-b=1\nA=1\nA=2", { path: "a.kv" });
  const plain = render(result);
  expect(plain).not.toContain("\x1b");
  expect(render(result, { ascii: true })).toMatch(/^[\n -~]+$/);
  expect(render(result, { color: true })).toContain("\x1b[31m");
  expect(render(result, { color: true }).replace(/\x1b\[\d+m/g, "")).toBe(plain);
  expect(render(result, { links: true })).toContain(
    "\x1b]8;;https://kvformat.org/spec/1.0-rc4.html#invalid_key_error\x1b\\error[B.6]",
  );
  expect(render(result, { format: "narrated", color: true })).toMatch(/^[\n -~]+$/);
});

test("the frame format numbers its lines right, whatever else looks like a line end", () => {
  const report = render(lint(`${"\n".repeat(98)}A=x\u2028y\n世界=1\n`, { rules: { "L.6": "off" } }), {
    format: "frame",
  });
  expect(report).toContain("   99 | A=x<U+2028>y\n> 100 | 世界=1\n      | ^^ a key cannot start");
});

function rich() {
  const other = { name: "b.txt", text: "é other" };
  return new DiagnosticError(
    {
      message: "the message",
      code: "app::code",
      severity: "advice",
      help: "the help",
      url: "https://example.com/e",
      labels: [
        { start: 2, end: 5, message: "own label" },
        { start: 2, end: 7, message: "other label", source: other },
      ],
      related: [{ message: "the related", labels: [{ start: 0, end: 2, message: "related label" }] }],
    },
    { cause: new Error("outer cause", { cause: "inner cause" }) },
  ).withSource({ name: "a.txt", text: "😀abc" });
}

test.each(["fancy", "narrated", "json"])("%s shows every part of a diagnostic", (format) => {
  const text = renderDiagnostic(rich(), { format, footer: "the footer" });
  const parts = [
    "the message",
    "app::code",
    "the help",
    "https://example.com/e",
    "own label",
    "other label",
    "a.txt",
    "b.txt",
  ];
  for (const part of [...parts, "outer cause", "inner cause", "the related", "related label", "the footer"])
    expect(text).toContain(part);
  expect(text).toMatch(/advice/i);
});

test("offsets index the text as it was given", () => {
  expect(toReport(rich()).start).toEqual({ offset: 4, line: 1, column: 2 });
  expect(
    toReport({ message: "m", source: { name: "f", text: Buffer.from("😀a") }, labels: [{ start: 4, end: 99 }] }).end
      .offset,
  ).toBe(5);
});

test("a theme, a renderer of one's own, a plain error and a circle of causes", () => {
  const theme = { characters: { advice: "?" }, colors: { advice: (text) => `<${text}>` } };
  expect(renderDiagnostic(rich(), { theme })).toContain("<?> the message");
  expect(
    renderDiagnostic(rich(), { format: (report, sources) => `${report.causes}: ${sources.get("b.txt").text}` }),
  ).toBe("outer cause,inner cause: é other");
  const error = new Error("round\x1b[2J");
  error.cause = error;
  expect(renderDiagnostic(error)).toBe("error\n  × round<U+001B>[2J\n  ╰─▶ round<U+001B>[2J\n");
});

test("two texts with one name stay apart", () => {
  const labels = ["first", "second"].map((text) => ({ start: 0, end: 1, source: { name: "same", text } }));
  expect(renderDiagnostic({ message: "m", labels })).toMatch(/first[^]*same \(2\)[^]*second/);
});
