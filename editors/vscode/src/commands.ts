import { execFile } from "node:child_process";
import { basename, dirname } from "node:path";
import {
  type CodeAction,
  commands,
  type Disposable,
  EventEmitter,
  Range,
  type TextDocument,
  type TextEditor,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import { entryHeadOf } from "../../../src/source/entry-head.js";

/** The scheme of the read-only documents that show an answer. */
const SCHEME = "voll-lint";
const LONGEST_ANSWER = 2 ** 26;
const PATIENCE_MS = 60_000;

/** Runs the command that comes with the extension, in VS Code's own Node. It gives all that was printed, masked as usual. */
function ask(command: string, args: readonly string[], { uri }: TextDocument, input = ""): Promise<string> {
  const options = {
    cwd: workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? dirname(uri.fsPath),
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", FORCE_COLOR: "0" },
    maxBuffer: LONGEST_ANSWER,
    timeout: PATIENCE_MS,
  };
  return new Promise((resolve, reject) => {
    const child = execFile(process.execPath, [command, "--run", ...args], options, (error, stdout, stderr) =>
      // An exit status other than 0 is an answer too.
      error && typeof error.code !== "number" ? reject(error) : resolve(stdout + stderr),
    );
    // A command that fails before it reads its input says why by itself.
    child.stdin?.on("error", () => {}).end(input);
  });
}

async function fixAll({ document }: TextEditor): Promise<void> {
  const [action] = await commands.executeCommand<CodeAction[]>(
    "vscode.executeCodeActionProvider",
    document.uri,
    new Range(0, 0, document.lineCount, 0),
    "source.fixAll.voll-lint",
  );
  if (action?.edit) await workspace.applyEdit(action.edit);
  else
    void window.showInformationMessage(
      "voll-lint has no safe fix for this file. A fix that guesses is a quick fix on its line.",
    );
}

/** The key of the cursor's line, or the variable under the cursor. */
function keyAt({ document, selection: { active } }: TextEditor): string {
  const word = document.getText(document.getWordRangeAtPosition(active, /\$\{?\w+/) ?? new Range(active, active));
  return word.replace(/^\$\{?/, "") || (entryHeadOf(document.lineAt(active).text)?.key ?? "");
}

/** `command` is the path of the bundled command. */
export function registerCommands(command: string): Disposable[] {
  const answers = new Map<string, string>();
  const changes = new EventEmitter<Uri>();

  async function show(title: string, text: string): Promise<void> {
    const uri = Uri.from({ scheme: SCHEME, path: `${title}.txt` });
    answers.set(uri.path, text);
    changes.fire(uri);
    await window.showTextDocument(uri, { viewColumn: ViewColumn.Beside, preserveFocus: true });
  }

  async function showReaders({ document }: TextEditor): Promise<void> {
    const path = document.uri.fsPath;
    const name = workspace.getWorkspaceFolder(document.uri) ? workspace.asRelativePath(document.uri, false) : path;
    const text = await ask(command, ["loaders", `--stdin-filename=${name}`, "-"], document, document.getText());
    await show(`Who reads ${basename(path)}`, text);
  }

  async function trace(editor: TextEditor): Promise<void> {
    const { document } = editor;
    const key = (
      await window.showInputBox({ prompt: "The key to trace, in the saved files", value: keyAt(editor) })
    )?.trim();
    if (key)
      await show(`Trace of ${key}`, await ask(command, ["trace", "--", key, dirname(document.uri.fsPath)], document));
  }

  const register = (name: string, run: (editor: TextEditor) => Promise<void>, needsDisk = true): Disposable =>
    commands.registerCommand(`voll-lint.${name}`, async () => {
      const editor = window.activeTextEditor;
      if (editor && (!needsDisk || editor.document.uri.scheme === "file")) await run(editor);
      else void window.showInformationMessage("Open a file of settings that is saved on disk first.");
    });

  return [
    changes,
    workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: ({ path }) => answers.get(path) ?? "",
    }),
    register("fixAll", fixAll, false),
    register("showReaders", showReaders),
    register("trace", trace),
  ];
}
