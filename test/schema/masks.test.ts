import { expect, test } from "vitest";
import { lint, render } from "../../src/api/index.js";
import { FORMATS } from "../../src/render/reporter.js";

function reports(input, schema, options = {}) {
  const result = lint(input, { path: ".env", schema, ...options });
  expect(result.diagnostics).not.toEqual([]);
  return FORMATS.map((format) => render(result, { format, ...options })).join("");
}

const SCHEMA = "# @sensitive @type=port\nWIDGET=plum\n# @type=port\nPORT=1\n";

test.each([
  [".env", "WIDGET=plum\n"],
  [".env", "WIDGET=plum\nPORT=x\n"],
  [".env", "export WIDGET = 'plum' # note\n"],
  [".env", "WIDGET=a#plum\n"],
  [".env", 'WIDGET="a\nplum\n"\nPORT=x\n'],
  [".env", 'WIDGET="a\nplum b\nplum==\nPORT=x\n'],
  [".env", 'PORT="1\nWIDGET=plum\nb"\n'],
  [".env", 'WIDGET="a"plum\n'],
  [".env", "WIDGET=“plum”\n"],
  [".env", "WIDGET=${plum\n"],
  [".env", "WIDGET: plum\n"],
  [".env", "WIDGET plum\n"],
  [".env", "WIDGETplum\n"],
  [".env", "set WIDGET=plum\n"],
  [".env", "\ufeffWIDGET=plum\r\n"],
  [".env", "WIDGET=\nplum\n"],
  [".env", "# WIDGET=plum\nPORT=x\n"],
  [".env", "WIDGTE=plum\nPORT=x\n"],
  [".env", "WIDGET=plum\nWIDGET=plum2\n"],
  ["a.kv", 'WIDGET="a" plum # plum\n'],
  ["a.kv", "WIDGET =plum\n"],
  ["a.kv", "WIDGET=plum"],
  ["a.ecf", 'format 1\nWIDGET: "\n  "plum\nPORT: true\n'],
  ["a.ecf", "format 1\nWIDGET: plum\n"],
])("in %s, no report on %j shows the sensitive value", (path, input) => {
  expect(reports(input, SCHEMA, { path })).not.toContain("plum");
  expect(reports(input, SCHEMA, { path, showSecrets: true })).toContain("plum");
});

test("nor does one on what a loader makes of it", () => {
  for (const loader of ["docker", "shell", "compose"])
    expect(reports('WIDGET="plum$x y" # c\nPORT=${WIDGET}\n', SCHEMA, { loader })).not.toContain("plum");
});

test("a sensitive near miss is neither named nor fixed", () => {
  const [{ help, fix }] = lint("A=prodution\n", {
    schema: "# @sensitive @type=enum(test, production)\nA=\n",
  }).diagnostics;
  expect([help, fix]).toEqual(["give `test` or `production`", undefined]);
});

test.each([
  ["", "", "SIZE", true],
  ["", "", "API_TOKEN", false],
  ["", "@public", "API_TOKEN", true],
  ["", "@sensitive=false", "API_TOKEN", true],
  ["", "@public=forEnv(dev)", "SIZE", false],
  ["", "@sensitive={preventLeaks=false}", "SIZE", false],
  ["", "@sensitive={enabled=false}", "API_TOKEN", true],
  ["@defaultSensitive=true", "", "SIZE", false],
  ["@defaultSensitive=true", "@public", "SIZE", true],
  ["@defaultSensitive=false", "", "API_TOKEN", false],
  ["@defaultSensitive=inferFromPrefix(PUBLIC_)", "", "SIZE", false],
  ["@defaultSensitive=inferFromPrefix(PUBLIC_)", "", "PUBLIC_SIZE", true],
])("with the header %j and %j, showing %s is %s", (header, decorator, key, isShown) => {
  const schema = `# ${header}\n\n# @type=port ${decorator}\n${key}=\n`;
  expect(reports(`${key}=plum\n`, schema).includes("plum")).toBe(isShown);
});

test("a schema masks its own sensitive values when it is the checked file", () => {
  expect(reports("# @sensitive\nWIDGET=plum\n?\n", undefined, { path: ".env.schema" })).not.toContain("plum");
});
