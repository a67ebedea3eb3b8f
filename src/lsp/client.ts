import { type InitializeParams, MarkupKind } from "vscode-languageserver";

/** What the editor at the other end can take, and how it holds a text. */
export interface Client {
  hoverFormat: MarkupKind;
  documentationFormat: MarkupKind;
  takesActionLiterals: boolean;
  takesPreferred: boolean;
  appliesEdits: boolean;
  takesVersionedEdits: boolean;
  takesRelated: boolean;
  takesRuleLinks: boolean;
  takesNestedSymbols: boolean;
  takesDeprecatedTag: boolean;
  /** Its own command that opens the list of completions, if it has told us one. */
  suggestCommand: string | undefined;
  mostFolds: number;
  refreshesTokens: boolean;
  /** A lone CR ends a line, as the protocol says. */
  endsLinesAtCr: boolean;
  /** The final line end is part of the text, and not an option of the buffer that no edit can set. */
  editsFinalLineEnd: boolean;
  /** The ranges of its changes can be trusted in any text. */
  sendsExactChanges: boolean;
}

const formatOf = (formats: readonly MarkupKind[] | undefined): MarkupKind =>
  formats?.find(MarkupKind.is) ?? MarkupKind.PlainText;

export function clientOf({ capabilities, clientInfo, initializationOptions }: Partial<InitializeParams>): Client {
  const { textDocument: text, workspace } = capabilities ?? {};
  const name = clientInfo?.name ?? "";
  const isNeovim = name === "Neovim";
  const item = text?.completion?.completionItem;
  return {
    hoverFormat: formatOf(text?.hover?.contentFormat),
    documentationFormat: formatOf(item?.documentationFormat),
    takesActionLiterals: Boolean(text?.codeAction?.codeActionLiteralSupport),
    takesPreferred: text?.codeAction?.isPreferredSupport === true,
    appliesEdits: workspace?.applyEdit === true,
    // Resource operations can only be sent as document changes, so they imply those.
    takesVersionedEdits: Boolean(
      workspace?.workspaceEdit?.documentChanges ?? workspace?.workspaceEdit?.resourceOperations?.length,
    ),
    takesRelated: text?.publishDiagnostics?.relatedInformation === true,
    takesRuleLinks: text?.publishDiagnostics?.codeDescriptionSupport === true,
    takesNestedSymbols: text?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    takesDeprecatedTag: Boolean(item?.tagSupport),
    suggestCommand: initializationOptions?.suggestCommand,
    mostFolds: text?.foldingRange?.rangeLimit ?? Infinity,
    refreshesTokens: workspace?.semanticTokens?.refreshSupport === true,
    endsLinesAtCr: !isNeovim,
    editsFinalLineEnd: !isNeovim,
    // Neovim's ranges are off after a lone CR and in a file with no final line end. Whole texts do no harm to its kin.
    sendsExactChanges: !/vim|helix|emacs|eglot|kak/i.test(name),
  };
}
