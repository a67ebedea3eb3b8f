import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { lint, render } from "../../src/api/index.js";
import { corpus, fixture, quickProject } from "../support/index.js";

test("json has the fields of the contract", () => {
  const report = JSON.parse(render(lint("PORT=8080\ndb-host=localhost\n", { path: "app.kv" }), { format: "json" }));
  const place = { start: { offset: 12, line: 2, column: 3 }, end: { offset: 13, line: 2, column: 4 } };
  const text = expect.any(String);
  expect(report).toEqual({
    version: 1,
    diagnostics: [
      {
        file: "app.kv",
        code: "B.6",
        name: "invalid-key",
        severity: "error",
        message: text,
        help: text,
        url: text,
        ...place,
        labels: [{ message: text, primary: true, ...place }],
        fix: { message: text, safe: false, edits: [{ ...place, text: "_" }] },
      },
    ],
    summary: { files: 1, errors: 1, warnings: 0 },
  });
});

test("machine formats are valid with no findings", () => {
  const as = (format) => render(lint(""), { format });
  expect(JSON.parse(as("json")).diagnostics).toEqual([]);
  expect(JSON.parse(as("gitlab"))).toEqual([]);
  expect(JSON.parse(as("sarif")).runs[0].results).toEqual([]);
  expect(as("short") + as("github")).toBe("");
});

const schema = corpus("sarif-schema-2.1.0");

test.skipIf(!schema)("sarif follows the OASIS schema", async () => {
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const names = ["kv/all-seven.kv", "kv/values.kv", "kv/utf-16.kv", "kdl/v2-mistakes.kdl", "kevs/mistakes.kevs"];
  const { run } = quickProject({
    ...Object.fromEntries(names.map((name) => [name, fixture(name)])),
    "odd #1 é%/a: b.kv": "x\n",
    "empty/a.kv": "",
    "broken/voll-lint.voll": "oops\n",
  });
  for (const path of [".", "empty", "absent", "broken"]) {
    validate(JSON.parse((await run([path, "--format", "sarif"])).stdout));
    expect(validate.errors).toBeNull();
  }
});

test("sarif has rule metadata, related places, fixes and encoded URIs", () => {
  const [run] = JSON.parse(
    render(lint("\ufeffA=1\nA=2\n😀=1\nb-c=1\n", { path: "my dir/é#1.kv" }), { format: "sarif" }),
  ).runs;
  const [mark, repeat, emoji, key] = run.results;
  expect(run.columnKind).toBe("unicodeCodePoints");
  expect(run.tool.driver.rules[key.ruleIndex]).toMatchObject({
    id: "B.6",
    name: "invalid-key",
    helpUri: expect.stringContaining("kvformat.org"),
  });
  expect(emoji.locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "my%20dir/%C3%A9%231.kv" },
    region: { startLine: 3, startColumn: 1, endLine: 3, endColumn: 2 },
  });
  expect(repeat.relatedLocations[0].physicalLocation.region.startLine).toBe(1);
  expect(mark.fixes[0].artifactChanges[0].replacements[0].deletedRegion).toEqual({ byteOffset: 0, byteLength: 3 });
  expect(key.fixes[0].artifactChanges[0].replacements[0].insertedContent).toEqual({ text: "_" });
});

test("sarif doubles braces, links related places and has lasting fingerprints", () => {
  const runOf = (text, path) => JSON.parse(render(lint(text, { path }), { format: "sarif" })).runs[0];
  const open = runOf("a {\n", "a.kdl");
  expect(open.results[0].message.text).toContain("`{{`");
  expect(open.tool.driver.rules.filter(({ help }) => /[{}]/.test(help.text.replace(/\{\{|\}\}/g, "")))).toEqual([]);
  expect(open.invocations).toEqual([{ executionSuccessful: true }]);

  const text = "A=1\nA=1\nA=1\n";
  const prints = (input) =>
    runOf(input, "a.kv").results.map((result) => result.partialFingerprints.primaryLocationLineHash);
  expect(runOf(text, "a.kv").results[0].message.text).toMatch(/\nsee: \[.+\]\(1\)$/);
  expect([new Set(prints(text)).size, prints(`# moved\n${text}`)]).toEqual([2, prints(text)]);
});

test("sarif says when it has more results than GitHub takes", async () => {
  const { stdout, stderr } = await quickProject({ "a.kv": "=\n".repeat(25_001) }).run(["--format", "sarif"]);
  expect(stderr).toContain("25001 results, and GitHub");
  expect(JSON.parse(stdout).runs[0].invocations).toMatchObject([
    { executionSuccessful: true, toolExecutionNotifications: [{ level: "warning" }] },
  ]);
});

test("gitlab fingerprints are unique and survive lines moving", () => {
  const issues = (text, path = "a.kv") => JSON.parse(render(lint(text, { path }), { format: "gitlab" }));
  const prints = (...args) => issues(...args).map(({ fingerprint }) => fingerprint);
  const text = "oops\noops\nA=1\nA=1\nA=1\n";
  expect(new Set([...prints(text), ...prints(text, "b.kv")]).size).toBe(8);
  expect(prints(`# new\nB=1\n\n${text}`)).toEqual(prints(text));
  expect(issues(text)[1]).toMatchObject({
    check_name: "missing-operator",
    severity: "major",
    location: { path: "a.kv", lines: { begin: 2 } },
  });
});

test("github escapes as the toolkit does, and sends columns only within one line", () => {
  expect(render(lint("a%b=1\n", { path: "x,y:z%\n.kv" }), { format: "github" })).toMatch(
    /^::error title=B.6 invalid-key,file=x%2Cy%3Az%25%0A.kv,line=1,endLine=1,col=2,endColumn=2::`a%25b` is not a valid key%0Ahelp: .*\n$/,
  );
  expect(render(lint("\n\n\n\n", { rules: { "extra-blank-line": "warn" } }), { format: "github" })).toMatch(
    /^::warning [^:]*,line=2,endLine=4::/,
  );
});
