import { basename } from "node:path";
import {
  CodeActionKind,
  createConnection,
  MarkupKind,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { RULES } from "../../rules/all.js";
import { resolve } from "../diagnostic/resolve.js";
import { explain } from "../lint/explain.js";
import { CONFIG_NAME } from "../project/project.js";
import { locationOf, withHelp } from "../render/text.js";
import { VERSION } from "../version.js";
import { actionsFor, FIX_ALL } from "./actions.js";
import type { Analysis } from "./analysis.js";
import { configDiagnostics } from "./config-diagnostics.js";
import { touches } from "./positions.js";
import { Workspace } from "./workspace.js";

/** Never settles: the connection ends the process when the client says so, or goes away. */
export function serve(): Promise<never> {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const latest = new Map<string, Promise<Analysis | undefined>>();
  let lastFailure = "";

  function tell(error: unknown): void {
    const { report } = resolve(error instanceof Error ? error : { message: String(error) });
    const message = `voll-lint: ${report.file ? `${locationOf(report)}: ` : ""}${withHelp(report)}`;
    if (message !== lastFailure)
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
    lastFailure = message;
  }

  const refreshAll = (): void => documents.all().forEach(refresh);
  const workspace = new Workspace(RULES, refreshAll, tell);

  function refresh(document: TextDocument): void {
    const { uri, version } = document;
    const pending = workspace.analyse(document).catch((error: unknown) => void tell(error));
    latest.set(uri, pending);
    void pending.then((analysis) => {
      if (latest.get(uri) !== pending) return undefined;
      const diagnostics = analysis?.problems.map((problem) => problem.diagnostic) ?? [];
      if (analysis && basename(analysis.file.source.name) === CONFIG_NAME)
        diagnostics.push(...configDiagnostics(analysis, RULES));
      return connection.sendDiagnostics({ uri, version, diagnostics });
    });
  }

  connection.onInitialize(() => ({
    serverInfo: { name: "voll-lint", version: VERSION },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
      hoverProvider: true,
    },
  }));
  connection.onDidChangeWatchedFiles(refreshAll);
  connection.onDidChangeConfiguration(refreshAll);
  documents.onDidChangeContent(({ document }) => refresh(document));
  // The saved file may be the configuration or the example of the others.
  documents.onDidSave(refreshAll);
  documents.onDidClose(({ document: { uri } }) => {
    latest.delete(uri);
    if (latest.size === 0) workspace.forget();
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });

  connection.onCodeAction(async ({ textDocument, range, context }) => {
    const analysis = await latest.get(textDocument.uri);
    return analysis ? actionsFor(analysis, range, context.only) : [];
  });

  connection.onHover(async ({ textDocument, position }) => {
    const analysis = await latest.get(textDocument.uri);
    const problem = analysis?.problems.find(({ diagnostic }) =>
      touches(diagnostic.range, { start: position, end: position }),
    );
    if (!problem) return null;
    const { rule } = problem.finding;
    const value = [`**${rule.code} ${rule.name}**`, ...explain(rule)].join("\n\n");
    return { contents: { kind: MarkupKind.Markdown, value }, range: problem.diagnostic.range };
  });

  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}
