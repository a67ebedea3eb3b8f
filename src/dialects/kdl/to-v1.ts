import { BACKSLASH, find, HASH, lineEndOf, QUOTE, SLASH, startsWith, VT } from "../../source/bytes.js";
import { type ByteEdit, insert, remove, type Span } from "../../source/span.js";
import { decode } from "../../source/utf8.js";
import type { TokenKind } from "../../syntax/item.js";
import type { Obstacle } from "../../syntax/layout/types.js";
import { visitTokens } from "../../syntax/tokens.js";
import { endOfWord } from "./characters.js";
import { keepCommentColumns } from "./comment-columns.js";
import { type Changes, escapeText, escapeUnsafe, hashesFor, inOrder, markerEdits } from "./respelling.js";
import { kdlString } from "./strings.js";
import { keywordAt } from "./values.js";
import { kdl2 } from "./versions.js";

/** The v1 spelling of a string or an identifier, if it differs. */
function respell(bytes: Uint8Array, start: number, end: number, isValue: boolean, lineEnd: string): string | undefined {
  const open = find(bytes, QUOTE, start, end);
  if (open === end)
    return isValue || endOfWord(bytes, start, false) < end ? `"${decode(bytes, start, end)}"` : undefined;
  if (startsWith(bytes, open, '"""')) {
    const text = kdlString(bytes, start, end, true);
    // v1 takes a line end as it is written, so in a CRLF file only an escape gives a line feed.
    if (lineEnd !== "\n") return `"${escapeText(text).replaceAll("\n", "\\n")}"`;
    if (open === start || escapeUnsafe(text) !== text) return `"${escapeText(text)}"`;
    const hashes = hashesFor(text, '"', open - start);
    return `r${hashes}"${text}"${hashes}`;
  }
  if (bytes[start] === HASH) return `r${decode(bytes, start, end)}`;
  if (find(bytes, BACKSLASH, start, end) === end) return undefined;
  const written = decode(bytes, start, end);
  const text = written.replace(/\\(?:([\s\x85]+)|.)/g, (escape, space) =>
    space ? "" : escape === "\\s" ? " " : escape,
  );
  return text === written ? undefined : text;
}

function fitsInComment(text: string): boolean {
  let depth = 0;
  for (const [mark] of text.matchAll(/\/\*|\*\//g)) if ((depth += mark === "/*" ? 1 : -1) < 0) return false;
  return depth === 0;
}

interface Block extends Span {
  isDropped: boolean;
}

/** v1 allows white space, continuations and slashdashes in fewer places, and needs every terminator. */
class Downgrade {
  readonly edits: ByteEdit[];
  readonly obstacles: Obstacle[] = [];
  private readonly lineEnd: string;
  private isInNode = false;
  /** Within `(type)key=value`, where v1 takes nothing between the tokens. */
  private isInEntry = false;
  /** The comments from there, which go after the entry. */
  private moved = "";
  /** Where the slashdash stands that waits for its target, and the backslash that waits for its line end; or -1. */
  private slashdash = -1;
  private backslash = -1;
  /** The end of the last token that is no white space or comment, and whether that was a continuation. */
  private reached = 0;
  private endsContinued = false;
  /** The children blocks of the current node, and of those around it. */
  private blocks: Block[] = [];
  private readonly outer: Block[][] = [];

  constructor(private readonly bytes: Uint8Array) {
    this.edits = markerEdits(bytes, 1);
    this.lineEnd = lineEndOf(bytes);
  }

  add(kind: TokenKind, start: number, end: number): void {
    if (kind === "space" || kind === "newline" || kind === "comment" || kind === "continuation") {
      if (this.isInEntry) this.takeOut(kind, start, end);
      else if (kind !== "space") this.addBetween(kind, start, end);
    } else if (kind !== "mark") this.addToken(kind, start, end);
  }

  private takeOut(kind: TokenKind, start: number, end: number): void {
    this.edits.push(remove(start, end));
    if (kind !== "comment") return;
    const text = decode(this.bytes, start, end);
    this.moved += text.startsWith("//") ? ` \\ ${text}${this.lineEnd}` : ` ${text}`;
    this.endsContinued ||= text.startsWith("//");
  }

  private addBetween(kind: TokenKind, start: number, end: number): void {
    const { bytes, edits } = this;
    if (kind === "continuation") {
      if (!this.isInNode) return void edits.push(remove(start, end));
      this.backslash = start;
      this.endsContinued = true;
      return;
    }
    if (kind === "comment" && bytes[start + 1] !== SLASH) return;
    if (this.slashdash !== -1 && this.backslash === -1) {
      edits.push(insert(start, kind === "comment" ? "\\ " : "\\"));
      this.backslash = start;
    }
    if (kind === "comment") return;
    if (bytes[start] === VT) edits.push({ start, end, text: this.lineEnd });
    if (this.backslash === -1) this.endNode();
    this.backslash = -1;
  }

  private addToken(kind: TokenKind, start: number, end: number): void {
    const { edits, slashdash } = this;
    this.slashdash = kind === "slashdash" ? start : -1;
    if (kind === "slashdash" && this.isInNode && this.reached === start) edits.push(insert(start, " "));
    if (kind === "open") {
      this.blocks.push({ start: slashdash === -1 ? start : slashdash, end, isDropped: slashdash !== -1 });
      this.outer.push(this.blocks);
      this.blocks = [];
    } else if (kind === "close") {
      const terminator = this.isInNode ? insert(this.endsContinued ? start : this.reached, ";") : undefined;
      this.endNode();
      if (terminator) edits.push(terminator);
      this.blocks = this.outer.pop()!;
      this.blocks.at(-1)!.end = end;
    } else if (kind === "terminator") this.endNode();
    else this.addOperand(kind, start, end);
    if (!this.isInEntry) this.endsContinued = false;
    this.isInNode = kind !== "open" && kind !== "terminator";
    this.isInEntry = kind === "parenthesis" || kind === "type" || kind === "key" || kind === "operator";
    this.reached = end;
    if (this.isInEntry || !this.moved) return;
    edits.push(insert(end, this.moved));
    this.moved = "";
  }

  private addOperand(kind: TokenKind, start: number, end: number): void {
    const { bytes, edits } = this;
    if (kind === "keyword") {
      if (keywordAt(bytes, start + 1, end, false)) return void edits.push(remove(start, start + 1));
      this.obstacles.push({
        start,
        end,
        message: `KDL v1 cannot hold \`${decode(bytes, start, end)}\``,
        label: "v1 has only finite numbers",
        help: "put a number or a string in its place, or keep the file in v2",
      });
    } else if (kind === "string" || kind === "text" || kind === "name" || kind === "key" || kind === "type") {
      const text = respell(bytes, start, end, kind === "text", this.lineEnd);
      if (text !== undefined) edits.push({ start, end, text });
    }
  }

  /** A v1 node has one block at most, so further slashdashed ones become comments. */
  private endNode(): void {
    const { blocks } = this;
    this.isInNode = false;
    if (blocks.length === 0) return;
    const kept = blocks.find(({ isDropped }) => !isDropped) ?? blocks[0];
    for (const { start, end } of blocks.filter((block) => block !== kept)) {
      this.edits.push(insert(start, "/* "), insert(end, " */"));
      if (fitsInComment(decode(this.bytes, start, end))) continue;
      this.obstacles.push({
        start,
        end: start + 2,
        message: "KDL v1 cannot hold a second block, even a slashdashed one",
        label: "this one cannot become a comment, since it holds `/*` or `*/`",
        help: "delete it, or move it to a slashdashed node of its own",
      });
    }
    this.blocks = [];
  }

  end(): void {
    if (this.backslash !== -1) this.edits.push(remove(this.backslash, this.backslash + 1));
    this.endNode();
  }
}

export function toV1(bytes: Uint8Array): Changes {
  const downgrade = new Downgrade(bytes);
  visitTokens(bytes, kdl2, (kind, start, end) => downgrade.add(kind, start, end));
  downgrade.end();
  return {
    edits: keepCommentColumns(bytes, kdl2, inOrder(downgrade.edits)),
    obstacles: downgrade.obstacles.toSorted((a, b) => a.start - b.start),
  };
}
