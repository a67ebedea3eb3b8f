import { writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { project } from "../support/index.js";
import { startClient } from "../support/lsp-client.js";

const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

async function editor(files = {}) {
  const { folder, path } = project(files);
  const client = await startClient(folder);
  onTestFinished(async () => expect(await client.stop()).toBe(0));
  const codes = (uri) => client.diagnostics.get(uri).map(({ code }) => code);
  /** The text after the first action whose title matches. */
  async function apply(name, text, title, only) {
    const uri = await client.open(name, text);
    const actions = await client.request("codeAction", uri, { range: EVERYWHERE, context: { diagnostics: [], only } });
    const action = actions.find((each) => title.test(each.title));
    return action && TextDocument.applyEdits(TextDocument.create(uri, "", 0, text), action.edit.changes[uri]);
  }
  return { client, codes, apply, path };
}

test("diagnostics follow a document, in UTF-16 columns, with a lone CR ending a line", async () => {
  const { client, codes } = await editor();
  const uri = await client.open("a.kv", "A=😀é \nB=1\rC=2\nA=2\n");
  expect(client.diagnostics.get(uri)).toMatchObject([
    { code: "L.3", severity: 2, range: range(0, 5, 6) },
    { code: "B.3", severity: 1, range: { start: { line: 1, character: 3 }, end: { line: 2, character: 0 } } },
    { code: "L.1", range: range(3, 0, 1), relatedInformation: [{ location: { uri, range: range(0, 0, 1) } }] },
  ]);
  await client.change(uri, { range: range(0, 5, 6), text: "" });
  expect(codes(uri)).toEqual(["B.3", "L.1"]);
  expect(await client.save(uri)).toHaveLength(2);
  expect(await client.close(uri)).toEqual([]);
});

test("every dialect is served, and what a walk would skip is left alone", async () => {
  const { client, codes } = await editor({ "voll-lint.voll": "exclude = gen\n" });
  const cases = [
    ["a.voll", "_a=1\n", ["B.6"]],
    [".env", "A=a#b\n", ["L.18"]],
    ["a.ecf", "", ["S.7"]],
    ["a.kevs", "a = 1\n", ["S.4"]],
    ["a.kdl", "a {\n", ["S.5"]],
  ];
  for (const [name, text, expected] of [
    ...cases,
    [".envrc", "use nix\n", []],
    ["gen/a.kv", "oops\n", []],
    ["ui.kv", "#:kivy 2.0\nLabel:\n", []],
  ]) {
    expect(codes(await client.open(name, text)), name).toEqual(expected);
  }
  expect(codes(await client.open("untitled:Untitled-1", "a 1.\n", "kdl"))).toEqual(["S.3"]);
});

test("quick fixes, fix-all and disable-this-line", async () => {
  const { apply } = await editor();
  expect(await apply("1.kv", "A=😀\nb-c=1\n", /^Rename/)).toBe("A=😀\nb_c=1\n");
  expect(await apply("2.kv", "\ufeffA=é\r\nb-c=1", /./, ["source.fixAll"])).toBe("A=é\r\nb-c=1\r\n");
  expect(await apply("3.voll", "a=1\r\nb=2\r\n", /^Convert/)).toBe("a=1\nb=2\n");
  expect(await apply("4.kv", "A=1\r\n  B= 2\r\n", /^Disable/)).toBe(
    "A=1\r\n  # voll-lint disable-next-line leading-whitespace\r\n  B= 2\r\n",
  );
  expect(await apply("5.kv", "# voll-lint disable-next-line L.2\nB= 2 \n", /^Disable/)).toBe(
    "# voll-lint disable-next-line L.2, trailing-whitespace\nB= 2 \n",
  );
  expect(await apply("6.env", 'A="x\n${y\n"\n', /^Disable/)).toBe(
    '# voll-lint disable-next-line bad-substitution\nA="x\n${y\n"\n',
  );
  expect(await apply("7.kdl", "n a=1 a=2\n", /^Disable/)).toBe(
    "// voll-lint disable-next-line duplicate-key\nn a=1 a=2\n",
  );
  expect(await apply("8.kv", "a-b=1\n", /^Disable/)).toBeUndefined();
});

test("hover explains the rule", async () => {
  const { client } = await editor();
  const uri = await client.open("a.kv", "a-b=1\nC=1\n");
  expect((await client.request("hover", uri, { position: { line: 0, character: 1 } })).contents.value).toMatch(
    /^\*\*B\.6 invalid-key\*\*[^]*db_host/,
  );
  expect(await client.request("hover", uri, { position: { line: 1, character: 0 } })).toBeNull();
});

test("the configuration is reloaded when it appears, and a broken one is told of", async () => {
  const { client, codes, path } = await editor({ ".env.example": "A=\nB=\n" });
  const uri = await client.open(".env", "A=1\n");
  const rewrite = async (text, expected) => {
    writeFileSync(path("voll-lint.voll"), text);
    await expect.poll(() => codes(uri), { timeout: 20_000 }).toEqual(expected);
  };
  expect(codes(uri)).toEqual([]);
  await rewrite("example = .env.example\n", ["L.22"]);
  expect(client.diagnostics.get(uri)[0].relatedInformation[0].location).toMatchObject({
    uri: expect.stringMatching(/\.env\.example$/),
    range: range(1, 0, 1),
  });
  await rewrite("exampel = x\n", []);
  expect(client.messages).toEqual([expect.stringContaining("did you mean `example`?")]);
  expect(codes(await client.open("voll-lint.voll", "exampel = x\n"))).toEqual(["config"]);
});
