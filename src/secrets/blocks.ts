import type { Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import { looksSecret } from "./keys.js";

// What a parser does not take for a secret's content, though its author did: a block that lost its operator, lies in a
// comment or has its `{` on the next line, and a one-line string that is spread over several.

const REACH = 200;
const BLOCK_HEAD = /^[\s#/*-]*(?:\([\w-]+\))?"?([A-Za-z_][\w.-]*)"?(?:\s*[=:]?\s*|[ \t]+[^\s=][^\n]*\s)$/;
const STRING_HEAD = /(?:^[\s#/*-]*([A-Za-z_][\w.-]*)[ \t]+|(?<![\w.-])([\w.-]+)[ \t]*=[ \t]*)r?(#*)$/;

/** The last statement before `at` that is not blank. */
function statementBefore(text: string, at: number, from: number): string {
  const before = text.slice(Math.max(from, at - REACH), at);
  return before.slice(Math.max(before.trimEnd().lastIndexOf("\n") + 1, before.lastIndexOf("/*")));
}

/** Where the string that opens at `at` ends, or its line if that comes first. */
function endOnLine(text: string, at: number): number {
  const isRaw = text[at] === "`" || text[at - 1] === "#";
  let end = at + 1;
  while (end < text.length && text[end] !== text[at] && text[end] !== "\n")
    end += text[end] === "\\" && !isRaw && text[end + 1] !== "\n" ? 2 : 1;
  return end;
}

/** The insides of blocks under a secret name, and of strings under one that go on past their line. */
export function findLooseSecrets(bytes: Uint8Array): { blocks: Span[]; strings: Span[] } {
  const text = byteString(bytes, 0, bytes.length);
  const blocks: Span[] = [];
  const strings: Span[] = [];
  const marks = /["`{}[\];]|\*\/|\n(?![ \t]*(?:#|\/\/))/g;
  let hasRawCloser = true;
  let statement = 0;
  let depth = 0;
  let start = 0;
  let isInLineComment = false;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    const { 0: mark, index: at } = match;
    if (mark === '"' || mark === "`") {
      const end = endOnLine(text, at);
      marks.lastIndex = text[end] === mark ? end + 1 : end;
      const head = text[end] === "\n" && mark === '"' && STRING_HEAD.exec(statementBefore(text, at, statement));
      if (!head || !looksSecret(head[1] ?? head[2]!) || (head[3] && !hasRawCloser)) continue;
      const close = text.indexOf(head[3] ? '"#' : '"', end);
      if (head[3]) hasRawCloser = close !== -1;
      // A quote with text right after it opens the next string.
      if (close === -1 || !(head[3] || /^[\s;}]?$/.test(text[close + 1] ?? ""))) continue;
      strings.push({ start: at + 1, end: close });
      marks.lastIndex = close + 1;
    } else if (mark === "\n" || mark === "*/") {
      if (depth === 0 || (mark === "\n" && !isInLineComment)) continue;
      blocks.push({ start, end: at });
      depth = 0;
    } else {
      if (mark === "}" || mark === "]") {
        if (depth > 0 && --depth === 0) blocks.push({ start, end: at });
      } else if (mark !== ";" && depth > 0) depth++;
      else if (mark !== ";") {
        const head = statementBefore(text, at, statement);
        isInLineComment = /^\s*(?:#|\/\/)/.test(head);
        if (looksSecret(BLOCK_HEAD.exec(head)?.[1] ?? "")) [depth, start] = [1, at];
      }
      statement = at + 1;
    }
  }
  if (depth > 0) blocks.push({ start, end: text.length });
  return { blocks, strings };
}
