import { describe, expect, test } from "vitest";
import { LOADER_NAMES } from "../../src/syntax/loader-names.js";
import { found } from "../support/index.js";
import { fix, lint, loadEnv, parseDocument, render } from "../support/subject.js";

describe("with named loaders", () => {
  test.each([
    ["compose", 'PASSWORD="kite42$moss"', "warning accidental-dollar", "PASSWORD='kite42$moss'"],
    ["next", "PASSWORD='kite42$moss'", "warning accidental-dollar", 'PASSWORD="kite42\\$moss"'],
    ["laravel", "NAME=Corner Shop", "error unquoted-space", 'NAME="Corner Shop"'],
    ["docker", 'PORT="80"', "warning quoted-value", "PORT=80"],
    ["docker", "PORT=80 # web", "warning inline-comment", "# web\nPORT=80"],
    ["docker", "PORT=80 ", "warning trailing-whitespace", "PORT=80"],
    ["systemd", "export PORT=80", "error unsupported-syntax", "PORT=80"],
    ["python", "H=db\nURL=$H/x", "warning unexpanded-reference", "H=db\nURL=${H}/x"],
    ["phpdotenv", 'DIR="C:\\work"', "error windows-path", "DIR='C:\\work'"],
    ["shell", "URL=a?b=1&c=2", "error shell-syntax", 'URL="a?b=1&c=2"'],
    ["compose", "A=${B}/x\nexport B=1 # b", "warning unexpanded-reference", "export B=1 # b\nA=${B}/x"],
    ["node", "A=${B}/x\nB=1", "warning unexpanded-reference", "A=1/x\nB=1"],
    ["bun", "A=one,\\\ntwo", "warning missing-operator", "A=one,two"],
    ["laravel", "B=1\nA=${B/x", "warning bad-substitution", "B=1\nA=${B}/x"],
    ["shell", "A=1\r", "warning carriage-return", "A=1"],
  ])("%s and %j: %s", (loader, line, finding, mended) => {
    const { diagnostics } = lint(`${line}\n`, { loader });
    expect(diagnostics.map(({ severity, name }) => `${severity} ${name}`)).toEqual([finding]);
    expect(fix(`${line}\n`, { loader, unsafe: true })).toEqual({ output: `${mended}\n`, diagnostics: [] });
    expect(fix(`${line}\n`, { loader }).output).toBe(`${line}\n`);
  });

  test("the message names the loader and its result, within the masks", () => {
    const result = lint('PASSWORD="kite42$moss"\n', { loader: "compose" });
    expect(result.diagnostics[0].message).toBe(
      "Docker Compose takes this `$` for a variable, so the password ends before it",
    );
    for (const format of ["fancy", "json", "sarif"]) expect(render(result, { format })).not.toMatch(/kite42|moss/);
  });

  test("a reference that works is no finding, wherever its variable is set", () => {
    for (const loader of ["compose", "next", "vite", "python", "laravel", "symfony", "ruby", "shell"])
      expect(found('HOST=db\nA="${HOST}:1"\nB=${FROM_OUTSIDE}/x\n', { loader })).toEqual([]);
  });

  test("a reference that comes too early shows where its variable is set", () => {
    const [{ name, labels }] = lint("A=${B}/x\nB=1\n", { loader: "compose" }).diagnostics;
    expect([name, labels.map(({ start }) => start.line)]).toEqual(["unexpanded-reference", [1, 2]]);
  });

  test("a large file's references are placed as a small one's are", () => {
    const filler = Array.from({ length: 60_000 }, (_, index) => `SETTING_${index}=value\n`).join("");
    const text = `A=\${LATE}\nB=\${OUTSIDE}\n${filler}C=\${SETTING_7}\nD=\${LATE}\nLATE=1\n`;
    expect(found(text, { loader: "python" })).toEqual(["unexpanded-reference@1:3", "unexpanded-reference@60004:3"]);
  });

  test("what cannot affect them goes away", () => {
    expect(found("A=ab#cd\nB = 1\n", { dialect: "dotenv" })).toHaveLength(2);
    expect(found("A=ab#cd\nB = 1\nCLÉ=1\n", { loader: "python" })).toEqual([]);
  });

  test("a fix serves every loader, or there is none and the help says so", () => {
    const text = 'PASSWORD="kite42$moss"\n';
    const { output } = fix(text, { loader: ["next", "compose"], unsafe: true });
    for (const loader of ["next", "compose"])
      expect(loadEnv(output, { loader }).values).toEqual({ PASSWORD: "kite42$moss" });
    const [{ help, fix: none }] = lint(text, { loader: ["next", "docker"] }).diagnostics;
    expect([help, none]).toEqual([expect.stringContaining("no spelling of this value serves"), undefined]);
  });

  test("quotes further down are no fault of an entry", () => {
    for (const loader of LOADER_NAMES) expect(found('A=1\n# Run `x`, or "y" if it\'s late\n', { loader })).toEqual([]);
  });

  test("a refusal is reported although the rule for its cause sees nothing", () => {
    const text = `A=${"${B:-".repeat(14_000)}x${"}".repeat(14_000)}\n`;
    expect(found(text, { loader: "docker" })).toEqual(["unsupported-syntax@1:3"]);
  });

  test("a broken last line may end in a backslash", () => {
    expect(found("A b\\", { loader: "laravel" })).toContain("missing-operator@1:1");
  });

  test("levels and suppression comments apply", () => {
    const loader = "laravel";
    expect(lint("A=b c\n", { loader, rules: { "unquoted-space": "warn" } }).diagnostics[0].severity).toBe("warning");
    expect(found("A=b c\n", { loader, rules: { "unquoted-space": "off" } })).toEqual([]);
    expect(found('# voll-lint disable-next-line quoted-value\nA="b"\n', { loader: "docker" })).toEqual([]);
  });

  test("a document is read as its loader reads it, and written for it", () => {
    const document = parseDocument('A="1"\n', { loader: "docker" });
    expect(document.get("A")).toBe('"1"');
    expect(document.set("B", "x y").toString()).toBe('A="1"\nB=x y\n');
  });
});

test.each([
  ['PASSWORD="kite42$moss"', ["accidental-dollar@1:17"]],
  ["HASH=$2y$10$abcdefghijk", ["accidental-dollar@1:6"]],
  ['DIR="C:\\temp\\new"', ["windows-path@1:8"]],
  ["PASSWORD='kite42$moss'", []],
  ["PASSWORD=${VAULT_PASSWORD}", []],
  ["PASSWORD=$VAULT_PASSWORD", []],
  ['NAME=Corner Shop\nPORT="80"\nURL=http://$HOST/\nPRICE=$5', []],
])("with no loader known, %j gives %j", (line, expected) => {
  expect(found(`${line}\n`, { dialect: "dotenv" })).toEqual(expected);
});

test("a path that `ambiguous-escape` reports is one finding", () => {
  const options = { dialect: "dotenv", rules: { "ambiguous-escape": "warn" } };
  expect(found('A="C:\\temp"\nB="C:\\new"\n', options)).toEqual(["ambiguous-escape@1:6", "windows-path@2:6"]);
});
