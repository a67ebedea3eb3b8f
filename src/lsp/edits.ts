import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { CR, LF, NUL } from "../source/bytes.js";
import type { ByteEdit } from "../source/span.js";
import { toBytes, toText } from "../source/utf8.js";
import type { Analysis } from "./analysis.js";

// An editor holds lines, and keeps the kind of line end apart. It gives new line ends that kind, whatever an edit says.
// Editors differ on whether a lone CR ends a line, and Neovim miscounts after a NUL. Only edits that avoid all this mean
// the same in each of them.

interface LineEnds {
  hasCrlf: boolean;
  hasLf: boolean;
  /** The first lone CR or NUL. */
  firstDoubt: number;
}

function lineEndsOf(bytes: Uint8Array): LineEnds {
  const found = { hasCrlf: false, hasLf: false, firstDoubt: Infinity };
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LF) found[bytes[at - 1] === CR ? "hasCrlf" : "hasLf"] = true;
    else if (bytes[at] === NUL || (bytes[at] === CR && bytes[at + 1] !== LF))
      found.firstDoubt = Math.min(found.firstDoubt, at);
  }
  return found;
}

/** Whether the line ends of this text come out as they are written. */
function fits(text: string, { hasCrlf, hasLf }: LineEnds): boolean {
  return hasCrlf && !hasLf ? !/\r(?!\n)|(?<!\r)\n/.test(text) : !text.includes("\r");
}

/** Clients differ on the order of edits that meet. */
function joinTouching(edits: readonly ByteEdit[]): ByteEdit[] {
  const joined: ByteEdit[] = [];
  for (const { start, end, text } of edits) {
    const last = joined.at(-1);
    if (last?.end === start) joined[joined.length - 1] = { start: last.start, end, text: last.text + text };
    else joined.push({ start, end, text });
  }
  return joined;
}

/** The edits as the protocol has them. There are none if the result would depend on the editor. */
export function toTextEdits({ bytes, positions, client }: Analysis, given: readonly ByteEdit[]): TextEdit[] {
  const lineEnds = lineEndsOf(bytes);
  const edits = joinTouching(given);
  const last = edits.at(-1);
  if (!last) return [];
  let ending = "";
  let endsLastLine = false;
  if (last.end === bytes.length && bytes.at(-1) !== LF) {
    // The final line end is a change of its own, which the rest can do without.
    const wanted = /\r?\n$/.exec(last.text)?.[0] ?? "";
    last.text = last.text.slice(0, last.text.length - wanted.length);
    if (client.editsFinalLineEnd && fits(wanted, lineEnds)) ending = wanted;
    endsLastLine = ending !== "" || (last.text + wanted === "" && bytes[last.start - 1] === LF);
    if (last.start === last.end && last.text + ending === "") edits.pop();
  } else if (last.end === bytes.length && !(last.text ? last.text.endsWith("\n") : bytes[last.start - 1] === LF)) {
    return [];
  }
  const splitsLineEnd = (at: number): boolean => bytes[at] === LF && bytes[at - 1] === CR;
  const isPortable = ({ start, end, text }: ByteEdit): boolean =>
    end <= lineEnds.firstDoubt && !splitsLineEnd(start) && !splitsLineEnd(end) && fits(text, lineEnds);
  if (!edits.every(isPortable)) return [];
  return edits.map((edit) => {
    const range = positions.range(edit);
    if (edit !== last || !endsLastLine) return { range, newText: edit.text };
    // Neovim and its kin hold no line after the last line end. A range that reaches past the text tells them so.
    return { range: { ...range, end: { line: positions.lineCount, character: 0 } }, newText: edit.text + ending };
  });
}

export function toWorkspaceEdit({ uri, version, client }: Analysis, edits: TextEdit[]): WorkspaceEdit {
  return client.takesVersionedEdits
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : { changes: { [uri]: edits } };
}

/** Each line with its line end. */
const linesOf = (bytes: Uint8Array): string[] => toText(bytes).split(/(?<=\n)/);

const endOf = (line: string): string => (line.endsWith("\r\n") ? "\r\n" : line.endsWith("\n") ? "\n" : "");
const textOf = (line: string): string => line.slice(0, line.length - endOf(line).length);

/** Replaces the text of a line from the first character that differs. */
function narrowed(start: number, old: string, now: string): ByteEdit {
  let same = 0;
  for (const character of old) {
    if (!now.startsWith(character, same)) break;
    same += character.length;
  }
  return { start: start + toBytes(old.slice(0, same)).length, end: start + toBytes(old).length, text: now.slice(same) };
}

/**
 * The edits from one text to another, a line at a time so that cursors and marks stay. The kind of a line end stays
 * too. If lines come or go, one edit covers all from the first change to the last.
 */
export function editsBetween(before: Uint8Array, after: Uint8Array): ByteEdit[] {
  const [old, now] = [linesOf(before), linesOf(after)];
  const edits: ByteEdit[] = [];
  let start = 0;
  for (const [index, line] of old.entries()) {
    const other = now[index] ?? "";
    if (old.length === now.length) {
      const text = textOf(other) + (endOf(line) ? "" : endOf(other));
      if (text !== textOf(line)) edits.push(narrowed(start, textOf(line), text));
    } else if (line !== other || index === old.length - 1) {
      let kept = 0;
      while (kept < Math.min(old.length, now.length) - index && old.at(-1 - kept) === now.at(-1 - kept)) kept++;
      const changed = (lines: string[]): string => lines.slice(index, lines.length - kept).join("");
      return [{ start, end: start + toBytes(changed(old)).length, text: changed(now) }];
    }
    start += toBytes(line).length;
  }
  return edits;
}
