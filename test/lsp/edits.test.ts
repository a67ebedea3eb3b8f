import { expect, test } from "vitest";
import { editsBetween } from "../../src/lsp/edits.js";
import { applyEdits } from "../../src/source/edits.js";
import { createRandom } from "../support/random.js";
import { applied, editor } from "./editor.js";

const FIX_ALL = [/./, ["source.fixAll"]];

test("quick fixes and fix-all", async () => {
  const { apply } = await editor();
  expect(await apply("1.kv", "A=😀\nb-c=1\n", /^Rename/)).toBe("A=😀\nb_c=1\n");
  expect(await apply("2.kv", "\ufeffA=é\r\nb-c=1", ...FIX_ALL)).toBe("A=é\r\nb-c=1\r\n");
  expect(await apply("3.kv", "A=1", /^Add the final/)).toBe("A=1\n");
});

test("no edit is offered that editors would apply differently", async () => {
  const { apply } = await editor({ "voll-lint.voll": "rules.mixed-line-endings = warn\n" });
  expect(await apply("1.kv", "A=1\rB=2\nC=3\n", /./)).toBeUndefined();
  expect(await apply("2.kv", "A=1\rB=2\nc-d=3\n", /^Rename/)).toBeUndefined();
  expect(await apply("3.kv", "c-d=3\nA=1\rB=2\n", /^Rename/)).toBe("c_d=3\nA=1\rB=2\n");
  expect(await apply("4.voll", "a=1\r\nb=2\r\n", /^Convert/)).toBeUndefined();
  expect(await apply("5.kv", "A=1\r\nB=2\n", /^End every/)).toBeUndefined();
  expect(await apply("6.kv", "A=1\nB=2\r\n", /^End every/)).toBeUndefined();
  // The command would add an LF here, and the editor would make a CRLF of it.
  expect(await apply("7.env", "A = 1\r\nB=2", ...FIX_ALL)).toBe("A=1\r\nB=2");
  expect(await apply("8.env", "A = 1\r\nB=2\n", ...FIX_ALL)).toBe("A=1\r\nB=2\n");
});

test("a lint is disabled only where the comment works, and changes nothing else", async () => {
  const { apply } = await editor({ "voll-lint.voll": "rules.mixed-line-endings = off\n" });
  for (const [name, text, expected] of [
    ["1.kv", "A=1\r\n  B= 2\r\n", "A=1\r\n  # voll-lint disable-next-line leading-whitespace\r\n  B= 2\r\n"],
    [
      "2.kv",
      "# voll-lint disable-next-line L.2\nB= 2 \n",
      "# voll-lint disable-next-line L.2, trailing-whitespace\nB= 2 \n",
    ],
    ["3.env", 'A="x\n${y\n"\n', '# voll-lint disable-next-line bad-substitution\nA="x\n${y\n"\n'],
    ["4.kdl", "n a=1 a=2\n", "// voll-lint disable-next-line duplicate-key\nn a=1 a=2\n"],
    ["5.kv", "a-b=1\n", undefined],
    ["6.kdl", "n a=1 \\\n  a=2\n", undefined],
    ["7.kv", "#!/bin/a\u202eb\n", undefined],
    ["8.env", "\ufeffA=1\n", undefined],
  ])
    expect(await apply(name, text, /^Disable/), name).toBe(expected);
});

test("formatting follows the configuration or the file, and leaves a broken file alone", async () => {
  const { ask } = await editor({ "tabs/voll-lint.voll": "format.indent = tab\n" });
  const format = async (name, text) =>
    applied(text, await ask("formatting", name, text, { options: { tabSize: 8, insertSpaces: true } }));
  expect(await format("a.kdl", 'a   "😀"  {\r\n  b {\r\nc\r\n}\r\n}')).toBe(
    'a "😀" {\r\n  b {\r\n    c\r\n  }\r\n}\r\n',
  );
  expect(await format("tabs/a.kevs", "a={\nb=1;\n};\n\n\n")).toBe("a = {\n\tb = 1;\n};\n");
  expect(await format("broken.kdl", "a   {\n")).toBe("a   {\n");
});

test("the edits between two texts lead from one to the other", () => {
  const random = createRandom(15);
  const text = () => `${random.some(8, () => random.pick(["a", "é", "😀", "\n", "\n", " "])).join("")}\n`;
  for (let round = 0; round < 3000; round++) {
    const [before, after] = [Buffer.from(text().slice(0, random.chance(0.3) ? -1 : undefined)), Buffer.from(text())];
    expect(applyEdits(before, editsBetween(before, after)).toString()).toBe(after.toString());
  }
});
