import { expect, test } from "vitest";
import { filesOf } from "../../editors/vscode/manifest.mjs";
import { loadDialect } from "../../src/dialects/load.js";
import * as names from "../../src/syntax/names.js";

const files = filesOf(names, { name: "voll-lint" });
const { languages } = files["package.json"].contributes;

test.each(names.FAMILIES)("the extension gives %s a grammar and its own comment marker", async (family) => {
  const { spelling } = (await loadDialect(family))(new Uint8Array());
  expect(files[`languages/${family}.json`].comments.lineComment).toBe(spelling.commentMarker);
  expect(files[`grammars/${family}.json`].patterns.length).toBeGreaterThan(0);
});

test("the extension's languages claim only names that a walk checks in that dialect", () => {
  const expand = (glob) => {
    const [whole, choices] = /\{(.*?)\}/.exec(glob) ?? [];
    return whole ? choices.split(",").flatMap((choice) => expand(glob.replace(whole, choice))) : [glob];
  };
  for (const { id, extensions, filenames = [], filenamePatterns = [] } of languages) {
    const claimed = [...extensions.map((each) => `a${each}`), ...filenames, ...filenamePatterns.flatMap(expand)];
    expect(claimed.filter((name) => name.includes("*") || names.dialectOfWalked(name) !== id)).toEqual([]);
  }
});
