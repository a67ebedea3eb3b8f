import { rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { editor, range } from "./editor.js";

const soon = (look) => expect.poll(look, { timeout: 20_000 });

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

test("a document's dialect is told from any kind of URI, and from Helix's language id", async () => {
  const { client, codes, path } = await editor({ "voll-lint.voll": "dialects.dotenv = 100% sure.conf\n" });
  const folder = pathToFileURL(path(".")).href;
  for (const [uri, language] of [
    ["git:/p/.env?%7B%22path%22%3A%22%2Fp%2Fa.kv%22%7D"],
    ['git:/p/.env?{"path":"/p/a.kv"}'],
    ["vscode-vfs://host/p/%2Eenv"],
    ["file://host/p/%2Eenv#part"],
    [`${folder}/%2Eenv`],
    [`${folder}/caf%E9%2.env`],
    [`${folder}/100%25%20sure.conf`],
    ["untitled:Untitled-1", "env"],
    [`${folder}/settings`, "dotenv"],
  ])
    expect(codes(await client.open(uri, "A=a#b\n", language)), uri).toEqual(["L.18"]);
});

test("a client can ask which documents are ours", async () => {
  const { client, path } = await editor({ "voll-lint.voll": "dialects.kdl1 = *.conf\nexclude = gen\n" });
  const ask = (name, languageId) =>
    client.connection.sendRequest("voll-lint/dialect", { uri: pathToFileURL(path(name)).href, languageId });
  const names = ["a.conf", ".env.eu", "env.example", "a.txt", ".env.js", "gen/a.kv"];
  expect(await Promise.all(names.map((name) => ask(name)))).toEqual(["kdl", "dotenv", "dotenv", null, null, null]);
  expect(await ask("a.txt", "ecf")).toBe("ecf");
});

test("a large file gets its findings at once, and their verified help at a pause or with its fixes", async () => {
  const { client, actions } = await editor();
  const uri = await client.open("a.kv", Array.from({ length: 3000 }, (_, n) => `KEY_${n}=1\n`).join(""));
  const [draft] = await client.change(uri, { range: range(1, 0, 0), text: "host: db\n" });
  expect(draft).toMatchObject({ code: "B.5", message: expect.not.stringContaining("help") });
  await soon(() => client.diagnostics.get(uri)[0].message).toBe(`${draft.message}\nhelp: write \`host=db\``);
  const [moved] = await client.change(uri, { range: range(0, 0, 0), text: "A=1\n" });
  expect(moved).toMatchObject({ range: { start: { line: 2 } }, message: expect.stringContaining("host=db") });
  await client.change(uri, { range: range(2, 4, 4), text: "name" });
  expect((await actions(uri))[0].edit.documentChanges[0].edits).toMatchObject([{ newText: "=" }]);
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

test("a failure is told of once while it lasts, and again when it comes back", async () => {
  const { client, path } = await editor({ "voll-lint.voll": "exampel = x\n" });
  const uri = await client.open("a.kv", "A=1\n");
  await client.open("b.kv", "A=1\n");
  await client.save(uri);
  expect(client.messages).toHaveLength(1);
  for (const text of ["", "exampel = x\n"]) {
    writeFileSync(path("voll-lint.voll"), text);
    await client.change(uri, { text: "A=2\n" });
  }
  expect(client.messages).toEqual([client.messages[0], client.messages[0]]);
});

test.each([
  ["a missing example", { "voll-lint.voll": "example = .env.example\n" }, ".env.example", "A=\nB=\n", ["L.22"]],
  ["a missing schema", { "voll-lint.voll": "schema = s/keys\n", "s/a": "" }, "s/keys", "# @type=port\nA=\n", [/L/]],
  ["a manifest", { "package.json": "{}" }, "package.json", '{"scripts":{"a":"docker run --env-file app/.env"}}', [/L/]],
  ["a manifest further up", {}, "Makefile", "a:\n\tdocker run --env-file app/.env\n", [/L/]],
])("writing %s starts a new check", async (_, files, name, text, expected) => {
  const { client, codes, path } = await editor({ ...files, "app/.env": "" });
  const uri = await client.open("app/.env", 'A="x"\n');
  expect(codes(uri)).toEqual([]);
  writeFileSync(path(name), text);
  await soon(() => codes(uri)).toEqual(expected.map((code) => expect.stringMatching(code)));
  rmSync(path(name));
  expect(await client.change(uri, { text: 'A="y"\n' })).toEqual([]);
});

test("a wrong value points at the schema, and an open schema shows its own mistakes", async () => {
  const { client } = await editor({ "voll-lint.voll": "schema = .env.schema\n", ".env.schema": "# @type=port\nA=\n" });
  const [wrong] = client.diagnostics.get(await client.open(".env", "A=80800\n"));
  expect(wrong.relatedInformation[0].location).toMatchObject({
    uri: expect.stringMatching(/\/\.env\.schema$/),
    range: { start: { line: 0 } },
  });
  expect(client.diagnostics.get(await client.open(".env.schema", "# @type=prot\nA=\n"))).toMatchObject([
    { code: "schema", range: range(0, 8, 12), message: expect.stringContaining("`port`") },
  ]);
});
