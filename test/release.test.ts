import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as diagnostics from "../src/api/diagnostics.js";
import * as library from "../src/api/index.js";
import { fixture, project, ROOT } from "./support/index.js";

// fixtures/release holds what users of the first release wrote and got. The install tests run its api.md.

const withoutWording = (report) =>
  JSON.parse(report, (name, value) => (name === "message" || name === "help" ? typeof value : value));

test("its configuration and suppression comments give the report that it gave", () => {
  const { folder, run } = project();
  cpSync(join(ROOT, "fixtures/release/project"), folder, { recursive: true });
  const { status, stdout } = run(["--format", "json"]);
  const report = withoutWording(stdout);
  // A finding may gain a fix.
  for (const diagnostic of report.diagnostics) if (diagnostic.name === "missing-key") delete diagnostic.fix;
  expect([status, report]).toEqual([1, withoutWording(fixture("release/report.json"))]);
});

test("its exports are all there", () => {
  expect(Object.keys(library)).toEqual(
    expect.arrayContaining([
      "DiagnosticError",
      "defineRule",
      "fix",
      "lint",
      "parse",
      "parseDocument",
      "parseIter",
      "parseStream",
      "render",
    ]),
  );
  expect(Object.keys(diagnostics)).toEqual(expect.arrayContaining(["DiagnosticError", "renderDiagnostic", "toReport"]));
});
