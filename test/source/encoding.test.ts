import { expect, test } from "vitest";
import { fix, lint } from "../../src/api/index.js";
import { found, latin1 } from "../support/index.js";
import { createRandom } from "../support/random.js";

const ENCODERS = {
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE": (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer),
  "UTF-32BE": (text) => ENCODERS["UTF-32LE"](text).swap32(),
};

test.each(Object.keys(ENCODERS))("%s gets one error that names it, in every dialect", (encoding) => {
  for (const text of ["A=1\nB=😀\n", "# 日本語のコメントと上の説明\r\nA=1\r\n", "\nA=1\n"]) {
    for (const mark of ["\ufeff", ""]) {
      const bytes = ENCODERS[encoding](mark + text);
      for (const dialect of ["kv", "voll", "dotenv", "ecf", "kevs", "kdl"]) {
        expect(lint(bytes, { dialect }).diagnostics).toMatchObject([
          { code: "B.2", message: expect.stringContaining(encoding) },
        ]);
      }
      expect(Buffer.from(fix(bytes).output)).toEqual(mark ? Buffer.from(text) : bytes);
      expect(Buffer.from(fix(bytes, { unsafe: true }).output).toString()).toBe(text);
    }
  }
});

test("UTF-16 that cannot be decoded whole has no fix", () => {
  for (const bytes of [
    latin1("\xff\xfeA\0=\x001"),
    latin1("\xff\xfeA\0=\0\0\xd8"),
    latin1("\xff\xfeA\0=\0\n\0C=3\n"),
  ]) {
    expect(Buffer.from(fix(bytes, { unsafe: true }).output)).toEqual(bytes);
  }
});

test("a binary file gets one error", () => {
  const random = createRandom(3);
  const noise = Buffer.from(Array.from({ length: 5000 }, () => random.below(256)));
  for (const bytes of [
    noise,
    Buffer.alloc(4096),
    Buffer.concat([latin1("\x89PNG\r\n\x1a\n"), noise]),
    latin1("%PDF-1.4\n1 0 obj\n"),
  ]) {
    expect(found(bytes)).toEqual(["invalid-utf8@1:1"]);
  }
});

test("text with stray NULs or legacy bytes is still read line by line", () => {
  expect(found("A\0=1\nB\0=2\nC=3\n")).toEqual(["invalid-character@1:2", "invalid-character@2:2"]);
  const russian = latin1("A=\xcf\xf0\xe8\xe2\xe5\xf2\nB=\xec\xe8\xf0\n");
  expect(found(russian)).toEqual(["invalid-utf8@1:3", "invalid-utf8@2:3"]);
  expect(Buffer.from(fix(russian, { unsafe: true }).output)).toEqual(russian);
});

test("UTF-16 that was appended to a UTF-8 file is named as the cause", () => {
  const { diagnostics } = lint(Buffer.concat([Buffer.from("A=1\n"), ENCODERS["UTF-16LE"]("B=2\r\nC=3\r\n")]));
  const nuls = diagnostics.filter(({ code }) => code === "B.3");
  expect(nuls.map(({ help }) => help.includes("UTF-16"))).toEqual([true, true, true]);
});
