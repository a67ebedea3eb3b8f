import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lint, parse, render } from "../src/api/index.js";
import { FAMILIES } from "../src/syntax/names.js";
import { fixture, ROOT } from "./support/index.js";

const inputsIn = (folder) => readdirSync(join(ROOT, "fixtures", folder)).filter((name) => !name.endsWith(".txt"));

describe.each(FAMILIES)("the report on fixtures/%s", (folder) => {
  test.each(inputsIn(folder))("%s", async (name) => {
    const report = render(lint(fixture(`${folder}/${name}`), { path: name }), { width: 100 });
    await expect(report).toMatchFileSnapshot(`../fixtures/${folder}/${name}.txt`);
  });
});

test.each(["narrated", "frame", "short"])("the %s report on the same fixtures", async (format) => {
  for (const name of ["all-seven.kv", "wide-text.kv"]) {
    await expect(render(lint(fixture(`kv/${name}`), { path: name }), { format })).toMatchFileSnapshot(
      `../fixtures/kv/${name}.${format}.txt`,
    );
  }
});

test.each(inputsIn("valid"))("fixtures/valid/%s is clean", (name) => {
  expect(lint(fixture(`valid/${name}`), { path: name }).diagnostics).toEqual([]);
});

describe.each(inputsIn("cases"))("the model-labelled cases in %s", (name) => {
  const { dialect, cases } = JSON.parse(fixture(`cases/${name}`).toString());
  test.each(cases)("$name", ({ input, hex, errors, warnings, pairs }) => {
    const bytes = hex ? Buffer.from(hex, "hex") : input;
    const listed = (severity) =>
      lint(bytes, { dialect })
        .diagnostics.filter((diagnostic) => diagnostic.severity === severity)
        .map(({ code, name: rule, start }) => [code.startsWith("B") ? code : rule, start.line]);
    expect(listed("error")).toEqual(errors);
    if (warnings) expect(listed("warning")).toEqual(warnings);
    if (pairs) expect(parse(bytes, { dialect }).entries.map(({ key, value }) => [key, value])).toEqual(pairs);
  });
});
