import { expect, test } from "vitest";
import { DIALECTS } from "../../src/dialects/all.js";
import { openSource } from "../../src/syntax/scan.js";
import { textOf } from "../../src/diagnostic/resolve.js";
import { DiagnosticError, renderDiagnostic, toReport } from "../../src/api/diagnostics.js";

const draw = (name, text) =>
  renderDiagnostic(
    { message: "x", source: { name, text }, labels: [{ start: 0, end: 1 }] },
    { context: 9, width: 200 },
  );

test.each([
  "const key = items[0].nmae;",
  "const token = await getToken(user.password);",
  "token=lexer.next();",
  "    password=read_password(),",
  "password: string;",
  "if (!/^(?:[A-Z]{2}|\\d+)$/.test(x)&&y[i++]!==z) xhr2JSONPCallbackFn(a?b:c);",
  'import x from "@scope/pkg"; // see https://example.com/@scope/pkg',
])("code is shown: %s", (line) => expect(draw("a.js", line)).toContain(line));

test.each([
  ["a.js", 'const apiKey = "hunter2";'],
  ["a.ts", "const password: string = 'hunter2';"],
  ["a.json", '{ "name": "it\'s", "client_secret": "hunter2" }'],
  ["a.py", 'connect("postgres://app:hunter2@db/x")'],
  ["a.js", "use(ghp_hunter2aaaaaaaaaaaaaaaaaaaa)"],
  ["a.go", "k := `-----BEGIN KEY-----\nhunter2\n-----END KEY-----`"],
  ["a.sh", "export DB_PASSWORD=hunter2"],
  ["input", "password=hunter2"],
  ["config/.env.local", "password hunter2"],
])("a secret in %s is masked: %j", (name, text) => {
  expect(draw(name, text)).toContain("<masked>");
  expect(draw(name, text)).not.toContain("hunter2");
});

test("a document's text keeps the masks of its dialect, beside another text of its name too", () => {
  const bytes = Buffer.from("secrets {\n  db hunter2\n}\n");
  const source = textOf(openSource("input", bytes, DIALECTS.kdl(bytes)));
  for (const text of ["other", bytes]) {
    const other = { start: 0, source: { name: "input", text } };
    for (const labels of [
      [other, { start: 12, source }],
      [{ start: 12, source }, other],
    ])
      expect(renderDiagnostic(new DiagnosticError({ message: "x", labels }))).toContain("db <masked>");
  }
});

test.each([
  ["aa\nbbb\ncc", 3, 7, "At line 2, columns 1 to 3"],
  ["aa\r\nbbb\r\ncc", 5, 9, "At line 2, columns 2 to 3"],
  ["aa\nbbb\ncc", 2, 3, "At line 1, column 3"],
  ["aa\nbbb\ncc", 1, 5, "From line 1, column 2 to line 2, column 2"],
  ["aa\nbbb\ncc", 1, 7, "From line 1, column 2 to line 2, column 3"],
])("narration places a label in %j from %i to %i", (text, start, end, place) => {
  const problem = { message: "x", source: { name: "a.txt", text }, labels: [{ start, end }] };
  expect(renderDiagnostic(problem, { format: "narrated" })).toContain(`${place}: marked`);
});

test.each([
  [{ severity: "info" }, {}, '"error", "warning" or "advice"'],
  [{ related: [{ message: "y", severity: "note" }] }, {}, "`severity`"],
  [{ help: 1 }, {}, "`help`"],
  [{ labels: {} }, {}, "`labels`"],
  [{ labels: [null] }, {}, "`start`"],
  [{ source: "text" }, {}, "`source`"],
  [{}, { footer: 1 }, "`footer`"],
  [{}, { theme: { colors: { error: "red" } } }, "`theme.colors.error`"],
  [{}, null, "options"],
])("a wrong argument is named: %j %j", (fields, options, words) => {
  const call = () => renderDiagnostic({ message: "x", ...fields }, options);
  expect(call).toThrow(TypeError);
  expect(call).toThrow(words);
});

test("an AggregateError's errors are related ones", () => {
  const error = new AggregateError([new Error("inner"), "plain"], "");
  error.errors.push(error);
  expect(toReport(error).related.map((related) => related.message)).toEqual(["inner", "plain"]);
  expect(toReport(new AggregateError([new Error("inner")], "")).message).toBe("1 error");
});
