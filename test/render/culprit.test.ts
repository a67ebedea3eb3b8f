import { expect, test } from "vitest";
import { lint, render } from "../../src/api/index.js";

/** The report of a label that runs from the `|` in a value to its end. */
function report(value, format, options = {}) {
  const text = `PASSWORD=${value.replace("|", "")}`;
  const { source } = lint(text, { path: ".env" });
  const [start, end] = [`PASSWORD=${value}`.indexOf("|"), source.bytes.length].map((at) => source.position(at));
  const labels = [{ start, end, message: "here", primary: true }];
  const diagnostic = { file: ".env", severity: "warning", message: "m", start, end, labels };
  return render({ source, diagnostics: [diagnostic] }, { format, ...options });
}

test.each([
  ["tiger|$lily", "<masked>$<masked>", "`$`"],
  ["tiger| lily", "<masked> <masked>", "space"],
  ["|#tiger", "#<masked>", "`#`"],
  ["tiger|\\", "<masked>\\", "`\\`"],
])("the character in %j is shown and pointed at", (value, shown, name) => {
  for (const format of ["fancy", "frame"]) {
    const lines = report(value, format).split("\n");
    const at = lines.findIndex((line) => line.endsWith(`PASSWORD=${shown}`));
    const column = lines[at + 1].search(/[┬^]/);
    expect(lines[at][column]).toBe(value[value.indexOf("|") + 1]);
    expect(lines[at + 1].slice(column - 1, column + 2).trim()).toHaveLength(1);
  }
  expect(report(value, "narrated")).toContain(`PASSWORD=${shown}\nAt line 1, the ${name} shown in the masked text`);
});

test.each(["fancy", "frame", "narrated"])("%s tells which of several, and no letter, digit or length", (format) => {
  expect(report("a$b|$c", format)).toContain("here (the 2nd `$` of the masked text)");
  for (const first of ["x", "7", "é"]) expect(report(`tiger|${first}y`, format)).toContain("PASSWORD=<masked>\n");
  for (const start of ["tiger|$", "|tiger"]) expect(report(`${start}a`, format)).toBe(report(`${start}lily`, format));
  expect(report("a$b|$c", format, { showSecrets: true })).not.toContain("masked");
});
