import { expect, test } from "vitest";
import { fix, lint, loadEnv } from "../support/subject.js";

const findings = (text, loader) => lint(text, { loader }).diagnostics;
const mended = (text, loader) => fix(text, { loader, unsafe: true }).output;

test.each([
  ["laravel", String.raw`A="a\nb $B"`, String.raw`A="a\nb ` + '${B}"', "a\nb b"],
  ["laravel", String.raw`A="a\r\nb \$ $B"`, String.raw`A="a\r\nb \$ ` + '${B}"', "a\r\nb $ b"],
  ["next", String.raw`A="a\nb 5$x"`, String.raw`A="a\nb 5\$x"`, "a\nb 5$x"],
  ["compose", String.raw`A="a\tb 5$x"`, String.raw`A="a\tb 5\$x"`, "a\tb 5$x"],
  ["laravel", 'A={"a": "b # c"}', `A='{"a": "b # c"}'`, '{"a": "b # c"}'],
  ["next", 'A=["b # c"] # note', `A='["b # c"]' # note`, '["b # c"]'],
  ["laravel", "A=“x … y”", 'A="x … y"', "x … y"],
  ["laravel", "A=‘x y’", "A='x y'", "x y"],
  ["laravel", "A=\u00a0x y", 'A="x y"', "x y"],
])("for %s, the help and the fix of %j give %j", (loader, line, right, value) => {
  const text = `B=b\n${line}\n`;
  const helps = findings(text, loader).flatMap(({ help }) => /write `(.*)`$/.exec(help)?.[1] ?? []);
  expect(new Set(helps)).toEqual(new Set([right]));
  expect(mended(text, loader)).toBe(`B=b\n${right}\n`);
  expect(loadEnv(mended(text, loader), { loader }).values.A).toBe(value);
});

test.each([
  ["next", "A=\u00a0x\n"],
  ["compose", "A=x\u00a0\n"],
])("for %s, the no-break space of %j is one finding", (loader, text) => {
  expect(findings(text, loader).map(({ name }) => name)).toEqual(["invisible-character"]);
  expect(mended(text, loader)).toBe("A=x\n");
});

test("a `#` in a string of a bare value is no comment, and one after an inch mark is", () => {
  expect(findings('A={"a": "b # c"}\n', "docker")).toEqual([]);
  expect(mended('A=5" # as in "big"\n', "docker")).toBe('# as in "big"\nA=5"\n');
  expect(findings("A=Gate #4\n", "compose")[0].message).toMatch(/start of a comment, so `A` is `Gate`/);
});

test("a message shows the line break or the tab that an escape made", () => {
  expect(findings('A="C:\\new\\tmp"\n', "python")[0].message).toContain("`C:<LF>ew<TAB>mp`");
});

test("where a mask hides the line, the help says what to escape", () => {
  expect(findings('PASSWORD="kite42$moss"\n', "next")[0].help).toBe("put `\\` before each `$`");
});

test("quotes are not advised for Docker, which keeps them and reads each line by itself", () => {
  const pem = "KEY=-----BEGIN PUBLIC KEY-----\nMIIEvQIBADANBgkqhkiG9w0BAQEFAASC\n-----END PUBLIC KEY-----\n";
  for (const text of [pem, "A=one\n  two three\n"])
    for (const loader of ["docker", "compose,docker"]) {
      expect(findings(text, loader)[0].help).toMatch(/`docker run --env-file`.*on one line, in base64/);
      expect(mended(text, loader)).toBe(text);
    }
  expect(mended(pem, "compose")).toMatch(/^KEY="-----BEGIN[^]*-----"\n$/);
  expect(findings("A='it's'\n", "docker")[0].help).toBe("the value holds a '; write `A=it's`");
});
