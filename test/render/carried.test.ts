import { expect, test } from "vitest";
import { DIALECTS } from "../../src/dialects/all.js";
import { openSource } from "../../src/syntax/scan.js";
import { lint, render } from "../../src/api/index.js";
import { drawDiff } from "../../src/render/diff.js";
import { styleOf } from "../../src/render/style.js";
import { quote } from "../../src/secrets/quote.js";

const open = (text) => openSource(".env", Buffer.from(text), DIALECTS.dotenv(Buffer.from(text)));
const diff = (before, after) => [...drawDiff(open(before), open(after), styleOf({}, false))].slice(2).join("");

test.each([
  ['SECRET="one\nhunter2 two\nport 1\n', 'SECRET="one"\nhunter2=two\nport=1\n', "+<masked>=<masked>\n"],
  ["SECRET=\nhunter2\nPORT = 1\n", "SECRET=hunter2\nPORT=1\n", "+SECRET=<masked>\n+PORT=1\n"],
  ["TOKEN=a # hunter2\nB=1\n", "# hunter2\nTOKEN=a\nB=1\n", "+TOKEN=<masked>\n"],
  ["PAS$SWORD x y=hunter2\n", "PASSWORD=hunter2\n", "+PASSWORD=<masked>\n"],
  ['SECRET="one\nhunter2 two\n', 'SECRET="one"\nhunter2 two\n', " <masked>\n"],
  ["SECRET=\nhun$ter2\n", "SECRET=\nhunter2=1\n", "+<masked>=1\n"],
])("a diff from %j to %j hides on both sides what either hides", (before, after, structure) => {
  expect(diff(before, after)).toContain(structure);
  expect(diff(before, after) + diff(after, before)).not.toMatch(/hun|ter2/);
});

test("a key is shown in a diff though a secret is the same word", () => {
  expect(diff("PASSWORD = password\n", "PASSWORD=password\n")).toBe("-PASSWORD = <masked>\n+PASSWORD=<masked>\n");
});

test("an edit that carries masked text is withheld", () => {
  const result = lint('TOKEN="hunter2" \nx y\n', { dialect: "dotenv" });
  const [start, end] = [6, 15].map((offset) => result.source.position(offset));
  const withEdit = (text, options) => {
    const fix = { message: "requote it", safe: false, edits: [{ start, end, text }] };
    return render({ ...result, diagnostics: [{ ...result.diagnostics[0], fix }] }, options);
  };
  for (const format of ["json", "sarif"]) {
    expect(withEdit("'hunter2'", { format })).not.toContain("hunter2");
    expect(withEdit("'hunter2'", { format, showSecrets: true })).toContain("hunter2");
    expect(withEdit("''", { format })).toContain("''");
  }
  const edit = { start: 6, end: 15, text: "'hunter2'" };
  expect(quote(result.source, { start: 0, end: 15 }, [edit], false)).toBe("TOKEN=<masked>");
});
