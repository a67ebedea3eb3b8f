import { posix } from "node:path";
import { describe, expect, test } from "vitest";
import { readEnvFile } from "../../src/compose/env-file.js";
import { readComposeFile } from "../../src/compose/file.js";
import { loadProject } from "../../src/compose/project.js";
import { environmentOf, historyOf, usesOf } from "../../src/compose/variables.js";
import { Source } from "../../src/source/source.js";

const read = (text) => readComposeFile("/compose.yaml", new Source("compose.yaml", Buffer.from(text)));
const textAt = ({ file, span }) => Buffer.from(file.source.bytes).toString("utf8", span.start, span.end);
const cite = ({ file, span }) => `${file.path.slice(1)}:${file.source.lineAt(span.start)}`;

function load(texts, invocation = {}) {
  const opener = (open) => {
    const files = new Map(Object.entries(texts).map(([name, text]) => [`/${name}`, open(name, Buffer.from(text))]));
    return (path) => files.get(path);
  };
  return loadProject(
    { files: ["/compose.yaml"], folder: "/", envFiles: [], isStack: false, ...invocation },
    {
      resolve: posix.resolve,
      composeFile: opener((name, bytes) => readComposeFile(`/${name}`, new Source(name, bytes))),
      envFile: opener((name, bytes) => readEnvFile(`/${name}`, name, bytes)),
    },
  );
}

const settingsOf = (...args) => environmentOf(load(...args).services.get("web"));
const valuesOf = (...args) => Object.fromEntries([...settingsOf(...args)].map(([name, { value }]) => [name, value]));
const web = (...lines) => `services:\n  web:\n${lines.map((line) => `    ${line}\n`).join("")}`;
const BOTH = { files: ["/compose.yaml", "/more.yaml"] };

describe("one file", () => {
  test.each([
    ["plain", (text) => text],
    ["with a mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["after wide characters", (text) => `# é € 😀\n${text}`],
    ["after brackets closed below their key", (text) => `x-a:\n  b: [\n  "é"\n  ]\n  c: "d\n  e"\n${text}`],
  ])("has the bytes of each use: %s", (_, save) => {
    const text = web(
      'image: "😀${A}:$B" # $NO',
      "command: |",
      "  echo $$NO ${C:-${D}} ${E:?why}",
      "environment: [F, G=$$NO]",
      "labels: { $NO: 1 }",
    );
    const { uses } = read(save(`${text}secrets:\n  s:\n    environment: H`));
    expect(uses.map((use) => `${use.form} ${textAt(use)} ${use.field.at(-1)}`)).toEqual([
      "plain ${A} image",
      "plain $B image",
      "optional ${C:-${D}} command",
      "optional ${D} command",
      "required ${E:?why} command",
      "passed F environment",
      "required H environment",
    ]);
  });

  const explosion = Array.from({ length: 40 }, (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`).join("");
  test.each([
    ["a:\n\tb: 1\n", "tab characters must not be used in indentation"],
    ["a: *b\n", "an alias has no finished anchor before it"],
    ["a: &b [*b]\n", "an alias has no finished anchor before it"],
    [`x-0: &a0 x\n${explosion}`, "its aliases grow too large"],
    [Buffer.from("a: é", "latin1"), "it is not UTF-8"],
  ])("says why it cannot be read: %#", (text, reason) => expect(read(text).problem.reason).toBe(reason));
});

describe("what a service gets", () => {
  test.each([
    [
      { "compose.yaml": web("environment: [A=1=2, B=, C, D]"), ".env": "C=3" },
      { A: "1=2", B: "", C: "3", D: undefined },
    ],
    [
      { "compose.yaml": web("environment: {A: 1, B: '', C: , D: $$x}"), ".env": "C=3" },
      { A: "1", B: "", C: "3", D: "$x" },
    ],
    [
      { "compose.yaml": `x-a: &a {A: 1, B: 1}\nx-b: &b {B: 2, C: 2}\n${web("environment: {A: 0, <<: [*a, *b]}")}` },
      { A: "0", B: "1", C: "2" },
    ],
    [
      {
        "compose.yaml": web("env_file: [a, {path: b}]"),
        a: "A=1\nB=1\n",
        b: "B=2\nC=$A$B$D\nE\n",
        ".env": "D=4\nE=5\n",
      },
      { A: "1", B: "2", C: "124", E: "5" },
    ],
    [{ "compose.yaml": web("env_file: [{path: a, format: raw}]"), a: 'A="$x"\n' }, { A: '"$x"' }],
    [
      { "compose.yaml": web("env_file: a", "environment: {B: $A}"), a: "A=1\n" },
      { A: "1", B: "" },
    ],
    [{ "compose.yaml": web("env_file: ${STAGE:-dev}.env"), ".env": "STAGE=prod\n", "prod.env": "A=1\n" }, { A: "1" }],
    [{ "compose.yaml": `${web("environment: [A=1, B=1]")}---\n${web("environment: {B: 2}")}` }, { A: "1", B: "2" }],
    [
      {
        "compose.yaml": web("extends: {file: sub/base.yml, service: web}", "environment: [B=2]"),
        "sub/base.yml": web("env_file: a", "environment: [B=1]"),
        "sub/a": "A=1\n",
      },
      { A: "1", B: "2" },
    ],
    [
      {
        "compose.yaml": "include: [sub/db.yml]\n",
        "sub/db.yml": web("environment: [A, B]"),
        "sub/.env": "A=in\nB=in\n",
        ".env": "B=out\n",
      },
      { A: "in", B: "out" },
    ],
  ])("%j", (files, expected) => expect(valuesOf(files)).toStrictEqual(expected));

  test.each([
    ["environment: {B: 2}", { A: "1", B: "2", C: "1" }],
    ["environment: !override {B: 2}", { B: "2", C: "1" }],
    ["environment: {A: !reset null}", { B: "1", C: "1" }],
    ["env_file: !reset []", { A: "1", B: "1" }],
  ])("a later file with `%s`", (line, expected) => {
    const files = { "compose.yaml": web("env_file: a", "environment: [A=1, B=1]"), a: "C=1\n", "more.yaml": web(line) };
    expect(valuesOf(files, BOTH)).toEqual(expected);
  });

  test("a stack reads no .env, and takes an env file as it is", () => {
    const files = { "compose.yaml": web("env_file: a", "environment: [B=$B]"), a: 'A="1"\n', ".env": "B=2\n" };
    expect(valuesOf(files, { isStack: true })).toEqual({ A: '"1"', B: "" });
  });

  test("each setting knows its place and what it beats", () => {
    const files = { "compose.yaml": web("env_file: [a, b]", "environment: [A=$B]"), a: "A=1\n", b: "\nA=$C\n" };
    const history = historyOf(settingsOf(files).get("A"));
    expect(history.map((each) => [cite(each), textAt(each), each.through && textAt(each.through)])).toEqual([
      ["a:1", "A", "a"],
      ["b:2", "A", "b"],
      ["compose.yaml:4", "A", undefined],
    ]);
    expect(usesOf(load(files)).map(({ use }) => `${use.name} ${cite(use)}`)).toEqual(["B compose.yaml:4", "C b:2"]);
  });

  test.each([
    { "compose.yaml": web("extends: web") },
    { "compose.yaml": web("extends: {file: gone.yml, service: web}") },
    { "compose.yaml": `include: [oci://example/x]\n${web("image: x")}` },
  ])("a project that cannot be followed says so: %j", (files) => expect(load(files).isWhole).toBe(false));
});
