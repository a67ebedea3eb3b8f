import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const COMMAND = fileURLToPath(new URL("../../dist/voll-lint.cjs", import.meta.url));

/** What a present-day editor declares. */
export const CAPABILITIES = {
  workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } },
  textDocument: {
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
    hover: { contentFormat: ["markdown", "plaintext"] },
    completion: { completionItem: { documentationFormat: ["markdown"], tagSupport: { valueSet: [1] } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};

/** Starts the built server, and sends it nothing. */
export function startServer(folder) {
  const server = spawn(process.execPath, [COMMAND, "lsp", "--stdio"], {
    cwd: folder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  const exited = once(server, "exit").then(([status]) => (connection.dispose(), status));
  return { server, connection, exited };
}

/** Starts the built server and talks to it as an editor does. `params` are added to those of `initialize`. */
export async function startClient(folder, params = {}) {
  const { connection, exited } = startServer(folder);
  const diagnostics = new Map();
  const waiting = new Map();
  const versions = new Map();
  const messages = [];
  let version = 0;
  connection.onNotification("textDocument/publishDiagnostics", (published) => {
    diagnostics.set(published.uri, published.diagnostics);
    if (published.version === versions.get(published.uri)) waiting.get(published.uri)?.(published.diagnostics);
  });
  connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities: CAPABILITIES,
    ...params,
  });
  await connection.sendNotification("initialized", {});

  const next = (uri) => new Promise((resolve) => waiting.set(uri, resolve));
  const newVersion = (uri) => versions.set(uri, ++version).get(uri);
  async function notify(uri, method, sent) {
    const published = next(uri);
    await connection.sendNotification(`textDocument/${method}`, sent);
    return published;
  }

  return {
    connection,
    capabilities,
    diagnostics,
    versions,
    messages,
    next,
    async open(name, text, languageId = "plaintext") {
      const uri = name.includes(":") ? name : pathToFileURL(join(folder, name)).href;
      await notify(uri, "didOpen", { textDocument: { uri, languageId, version: newVersion(uri), text } });
      return uri;
    },
    change: (uri, change) =>
      notify(uri, "didChange", { textDocument: { uri, version: newVersion(uri) }, contentChanges: [change] }),
    save: (uri) => notify(uri, "didSave", { textDocument: { uri } }),
    close: (uri) => (versions.delete(uri), notify(uri, "didClose", { textDocument: { uri } })),
    request: (method, uri, sent) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...sent }),
    async stop() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      return exited;
    },
  };
}
