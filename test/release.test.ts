// fixtures/release holds what the users of each release wrote and got. The install tests run each api.md.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { RULES } from "../rules/all.js";
import * as diagnostics from "../src/api/diagnostics.js";
import * as library from "../src/api/index.js";
import { fixture, project, ROOT } from "./support/index.js";

const withoutWording = (report) =>
  JSON.parse(report, (name, value) => (name === "message" || name === "help" ? typeof value : value));

function projectOf(release) {
  const made = project();
  cpSync(join(ROOT, "fixtures/release", release, "project"), made.folder, { recursive: true });
  return made;
}

test("the configuration and suppression comments of e0e2de5 give the report that it gave", () => {
  const { status, stdout } = projectOf("e0e2de5").run(["--format", "json"]);
  const report = withoutWording(stdout);
  // A finding may gain a fix.
  for (const diagnostic of report.diagnostics) if (diagnostic.name === "missing-key") delete diagnostic.fix;
  expect([status, report]).toEqual([1, withoutWording(fixture("release/e0e2de5/report.json"))]);
});

describe("538cb05", () => {
  // These include all names of the first release.
  const names = JSON.parse(fixture("release/538cb05/names.json"));

  test("its exports, rules and loaders are all there", () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(names.exports));
    expect(Object.keys(diagnostics)).toEqual(expect.arrayContaining(names.diagnosticsExports));
    expect(Object.fromEntries(RULES.map(({ code, name }) => [code, name]))).toMatchObject(names.rules);
    for (const loader of names.loaders) expect(library.loadEnv("A=1\n", { loader }).values).toEqual({ A: "1" });
  });

  test.each(Object.entries(names.flags))("`%s` has its flags", (command, flags) => {
    const { stdout } = project().run([command, "--help"]);
    // A `<` stands for the flag's value.
    expect(stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+(?: <)?/gm)).toEqual(expect.arrayContaining(flags));
  });

  test.each(JSON.parse(fixture("release/538cb05/runs.json")).map((run) => [run.args, run]))(
    "`%s` gives the exit status and the data that it gave",
    (_, { args, input, ...result }) => {
      expect(projectOf("538cb05").run(args.split(" "), { input })).toMatchObject(result);
    },
  );

  test("its settings and suppression comments give the report that it gave, and warnings on the Compose file", () => {
    const { status, stdout } = projectOf("538cb05").run(["--format", "json"]);
    // A label or an edit may cover more or less of its line.
    const withoutColumns = (report) =>
      JSON.parse(JSON.stringify(withoutWording(report)), (name, value) =>
        name === "offset" || name === "column" || name === "text" ? typeof value : value,
      );
    const [now, then] = [stdout, fixture("release/538cb05/report.json")].map(withoutColumns);
    const added = now.diagnostics.filter(({ file }) => file === "compose/compose.yaml");
    const { files, errors, warnings } = then.summary;
    expect([status, now.version, now.summary]).toEqual([
      1,
      then.version,
      { files: files + 1, errors, warnings: warnings + added.length },
    ]);
    expect(now.diagnostics.filter((each) => !added.includes(each))).toEqual(then.diagnostics);
  });
});
