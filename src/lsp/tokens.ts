import type { Range, SemanticTokens, SemanticTokensLegend } from "vscode-languageserver";
import { APOSTROPHE, DOLLAR, find } from "../source/bytes.js";
import { byteString } from "../source/utf8.js";
import { followSlashdash } from "../syntax/highlight.js";
import type { TokenKind } from "../syntax/item.js";
import { visitTokens } from "../syntax/tokens.js";
import type { Analysis } from "./analysis.js";

const TYPES = ["comment", "class", "property", "operator", "string", "number", "keyword", "type", "variable"] as const;

export const LEGEND: SemanticTokensLegend = { tokenTypes: [...TYPES], tokenModifiers: [] };

const code = (type: (typeof TYPES)[number]): number => TYPES.indexOf(type);
const [COMMENT, STRING, VARIABLE] = [code("comment"), code("string"), code("variable")];

const CODES = new Map<TokenKind, number>([
  ["comment", COMMENT],
  ["name", code("class")],
  ["key", code("property")],
  ["operator", code("operator")],
  ["string", STRING],
  ["text", STRING],
  ["number", code("number")],
  ["keyword", code("keyword")],
  ["type", code("type")],
]);

const REFERENCE = /(?<!\\)\$\{[^${}\r\n]+\}/g;

/** The tokens of the lines of `range`, or of all. None spans lines, which few editors could take. */
export function semanticTokensOf({ bytes, file: { dialect }, positions }: Analysis, range?: Range): SemanticTokens {
  const from = range ? positions.spanOfLine(range.start.line).start : 0;
  const to = range ? positions.spanOfLine(range.end.line).end : bytes.length;
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  function add(type: number, first: number, last: number): void {
    for (let start = Math.max(first, from), end = Math.min(last, to); start < end;) {
      const at = positions.at(start);
      const lineEnd = positions.spanOfLine(at.line).end;
      const length = positions.at(Math.min(end, lineEnd)).character - at.character;
      if (length > 0) {
        const lines = at.line - previous.line;
        data.push(lines, lines === 0 ? at.character - previous.character : at.character, length, type, 0);
        previous = at;
      }
      start = end > lineEnd ? positions.spanOfLine(at.line + 1).start : end;
    }
  }

  const isDropped = followSlashdash();
  visitTokens(bytes, dialect, (kind, start, end) => {
    const type = isDropped(kind) && kind !== "space" ? COMMENT : CODES.get(kind);
    if (type === undefined) return;
    let reached = start;
    if (type === STRING && dialect.loaders && bytes[start] !== APOSTROPHE && find(bytes, DOLLAR, start, end) < end) {
      for (const { 0: reference, index } of byteString(bytes, start, end).matchAll(REFERENCE)) {
        add(STRING, reached, start + index);
        add(VARIABLE, start + index, (reached = start + index + reference.length));
      }
    }
    add(type, reached, end);
  });
  return { data };
}
