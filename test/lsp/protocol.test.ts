import { expect, test } from "vitest";
import { project } from "../support/index.js";
import { startServer } from "../support/lsp-client.js";
import { applied, editor, range } from "./editor.js";

test("only what comes between initialize and shutdown is served", async () => {
  const { connection, exited } = startServer(project().folder);
  const published = [];
  connection.onNotification("textDocument/publishDiagnostics", ({ uri }) => published.push(uri));
  const open = (uri) =>
    connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "kv", version: 1, text: "a-b=1\n" },
    });
  const hover = (uri) =>
    connection.sendRequest("textDocument/hover", { textDocument: { uri }, position: { line: 0, character: 1 } });
  const initialize = () => connection.sendRequest("initialize", { processId: null, capabilities: {} });

  await open("untitled:early");
  await expect(hover("untitled:early")).rejects.toMatchObject({ code: -32002 });
  await initialize();
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  await expect(connection.sendRequest("no/such")).rejects.toMatchObject({ code: -32601 });
  await open("untitled:timely");
  expect(await hover("untitled:early")).toBeNull();
  expect(await hover("untitled:timely")).not.toBeNull();
  await connection.sendRequest("shutdown");
  await open("untitled:late");
  await expect(hover("untitled:timely")).rejects.toMatchObject({ code: -32600 });
  await connection.sendNotification("exit");
  expect(await exited).toBe(0);
  expect(published).toEqual(["untitled:timely"]);
});

test("an end without shutdown has status 1", async () => {
  const [told, cut] = [startServer(project().folder), startServer(project().folder)];
  await told.connection.sendNotification("exit");
  cut.server.stdin.end();
  expect([await told.exited, await cut.exited]).toEqual([1, 1]);
});

test("a client that declares nothing gets plain text, flat symbols, and no action that it could not apply", async () => {
  const { client, actions, at, ask } = await editor({}, { capabilities: {} });
  const uri = await client.open("a.kv", "a-b=1\nA=1\nA=2\n");
  expect(client.diagnostics.get(uri).flatMap(Object.keys)).not.toContain("relatedInformation");
  expect(client.diagnostics.get(uri).flatMap(Object.keys)).not.toContain("codeDescription");
  expect(await actions(uri)).toEqual([]);
  expect((await at("hover", "b.kv", "a|-b=1\n")).contents).toEqual({
    kind: "plaintext",
    value: expect.stringMatching(/^B\.6 invalid-key\n/),
  });
  expect(await ask("documentSymbol", "a.kdl", "a {\n  b\n}\n")).toMatchObject([
    { name: "a" },
    { name: "b", containerName: "a", location: { range: { start: { line: 1, character: 2 } } } },
  ]);
});

test("a client without action literals gets commands, which refuse a document that has changed", async () => {
  const { client, actions } = await editor({}, { capabilities: { workspace: { applyEdit: true } } });
  const edits = [];
  client.connection.onRequest("workspace/applyEdit", ({ edit }) => (edits.push(edit), { applied: true }));
  const uri = await client.open("a.kv", "a-b=1\n");
  const [{ title, ...command }] = await actions(uri);
  expect(title).toMatch(/^Rename/);
  expect(client.capabilities.executeCommandProvider.commands).toEqual([command.command]);
  await client.connection.sendRequest("workspace/executeCommand", command);
  expect(applied("a-b=1\n", edits[0].changes[uri])).toBe("a_b=1\n");
  await client.change(uri, { text: "X=1\na-b=1\n" });
  await expect(client.connection.sendRequest("workspace/executeCommand", command)).rejects.toThrow("has changed");
  expect(edits).toHaveLength(1);
});

test("an edit names the version that it is for", async () => {
  const { client, actions } = await editor();
  const uri = await client.open("a.kv", "a-b=1\n");
  await client.change(uri, { range: range(0, 0, 0), text: "X=1\n" });
  expect((await actions(uri))[0].edit).toMatchObject({
    documentChanges: [{ textDocument: { uri, version: client.versions.get(uri) } }],
  });
});
