import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const COMMAND = fileURLToPath(new URL("../../dist/voll-lint.cjs", import.meta.url));

/** Starts the built server and talks to it as an editor does. */
export async function startClient(folder) {
  const server = spawn(process.execPath, [COMMAND, "lsp", "--stdio"], {
    cwd: folder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const diagnostics = new Map();
  const waiting = new Map();
  const messages = [];
  let version = 0;
  connection.onNotification("textDocument/publishDiagnostics", (published) => {
    diagnostics.set(published.uri, published.diagnostics);
    waiting.get(published.uri)?.(published.diagnostics);
  });
  connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});

  const next = (uri) => new Promise((resolve) => waiting.set(uri, resolve));
  async function notify(uri, method, params) {
    const published = next(uri);
    await connection.sendNotification(`textDocument/${method}`, params);
    return published;
  }

  return {
    diagnostics,
    messages,
    next,
    async open(name, text, languageId = "plaintext") {
      const uri = name.includes(":") ? name : pathToFileURL(join(folder, name)).href;
      await notify(uri, "didOpen", { textDocument: { uri, languageId, version: ++version, text } });
      return uri;
    },
    change: (uri, change) =>
      notify(uri, "didChange", { textDocument: { uri, version: ++version }, contentChanges: [change] }),
    save: (uri) => notify(uri, "didSave", { textDocument: { uri } }),
    close: (uri) => notify(uri, "didClose", { textDocument: { uri } }),
    request: (method, uri, params) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params }),
    async stop() {
      const exited = once(server, "exit");
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [status] = await exited;
      connection.dispose();
      return status;
    },
  };
}
