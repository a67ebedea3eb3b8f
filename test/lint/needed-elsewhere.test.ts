import { expect, test } from "vitest";
import { lint } from "../../src/api/index.js";
import { LOADERS } from "../../src/loaders/models/index.js";
import { found, quickProject } from "../support/index.js";

const isUnused = (comment, lines, options) =>
  found(`# voll-lint ${comment}\n${lines}\n`, { dialect: "dotenv", ...options })
    .join()
    .includes("unused-suppression");

const LINES = [
  "A=b#c",
  "A=b c",
  'A="b"',
  "A = 1",
  "A=1 ",
  " A=1",
  "A=1 # c",
  "export A=1",
  "A=pa$word9",
  "A=${B}",
  "A=~/b",
  "A=a&b",
  "A=b\\c",
  'A="b\nc"',
  "a.b=1",
  "_A=1",
  "A",
  "A: 1",
  "A=1\r",
  "UID=1000",
  "A=",
  "A=-x",
  "A=@b,+c:d/e.f",
];

test.each(LINES)("a comment that some loader needs on %j is unused for none", (line) => {
  const loaders = [undefined, ...Object.keys(LOADERS)];
  const findings = loaders.flatMap((loader) => lint(`# a\n${line}\n`, { dialect: "dotenv", loader }).diagnostics);
  const rules = new Set(findings.filter(({ start }) => start.line > 1).map(({ name }) => name));
  for (const comment of [...rules].flatMap((rule) => [`disable-next-line ${rule}`, `disable ${rule}`, "disable"]))
    expect([comment, loaders.filter((loader) => isUnused(comment, line, { loader }))]).toEqual([comment, []]);
});

test.each([
  ["disable-next-line", "A=1\nB=b#c"],
  ["disable-next-line ambiguous-hash", "A=1"],
  ["disable ambiguous-hash", "A=1\n\n# a note\nURL=http://db:80/a\n# voll-lint enable\nB=b#c"],
  ["disable-next-line duplicate-key", "A=b#c"],
  ["enable ambiguous-hash", "A=b#c"],
])("`%s` above %j is unused", (comment, lines) => {
  expect(isUnused(comment, lines, { loader: "compose" })).toBe(true);
});

test("a comment for a rule that needs a project is unused only where there is one", async () => {
  expect(isUnused("disable-next-line unset-variable", "A=1")).toBe(false);
  const compose = "services:\n  app:\n    # voll-lint disable-next-line unset-variable\n    image: app:${TAG}\n";
  expect(await quickProject({ "compose.yaml": compose }).list()).toEqual([]);
  expect(await quickProject({ "compose.yaml": compose, ".env": "TAG=1\n" }).list()).toEqual([
    "compose.yaml:3 unused-suppression",
  ]);
});
