import { expect, onTestFinished } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { project } from "../support/index.js";
import { startClient } from "../support/lsp-client.js";

export const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 99_999, character: 0 } };
export const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
export const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);

/** A server in a folder of these files, for one test. In a text, `|` marks the cursor for `at`. */
export async function editor(files = {}, params = {}) {
  const { folder, path } = project(files);
  const client = await startClient(folder, params);
  onTestFinished(async () => expect(await client.stop()).toBe(0));
  const actions = (uri, only) =>
    client.request("codeAction", uri, { range: EVERYWHERE, context: { diagnostics: [], only } });
  return {
    client,
    path,
    actions,
    codes: (uri) => client.diagnostics.get(uri).map(({ code }) => code),
    ask: async (method, name, text, sent) => client.request(method, await client.open(name, text), sent),
    async at(method, name, marked, sent) {
      const text = marked.replace("|", "");
      const position = TextDocument.create("", "", 0, text).positionAt(marked.indexOf("|"));
      return client.request(method, await client.open(name, text), { position, ...sent });
    },
    /** The text after the first action whose title matches. */
    async apply(name, text, title, only) {
      const action = (await actions(await client.open(name, text), only)).find((each) => title.test(each.title));
      return action && applied(text, action.edit.documentChanges[0].edits);
    },
  };
}
