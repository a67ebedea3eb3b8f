import { spanAt } from "../../source/span.js";
import { byteString } from "../../source/utf8.js";
import type { Fault } from "../../syntax/fault.js";
import { endOfTextBefore, indentAt } from "../../syntax/recovery.js";

/** A valid file that is indented oddly raises a doubt for each block. With this many, it pays to ask if it is broken. */
const MOST_DOUBTS = 4096;

interface Block {
  opener: number;
  indent: number;
  /** Whether its content stands out from the opener's line, so that a line which does not has left the block. */
  isIndented: boolean;
  isMultiline: boolean;
  /** Where the indentation says that it ends, or -1. */
  leftAt: number;
  /** A `}` inside it that seemed to close nothing. */
  stray: Stray | undefined;
}

interface Stray {
  closer: number;
  /** The start of the node that seems to lack its `{`, or -1. */
  node: number;
  isExplained: boolean;
}

/**
 * Pairs braces the way the indentation suggests, beside the parser, which pairs them by the grammar. The grammar
 * alone says whether a brace is lost; this says which one.
 */
export class Braces {
  private readonly open: Block[] = [];
  private readonly lost: Block[] = [];
  private readonly strays: Stray[] = [];
  private nextStray = 0;
  /** The indentation of the last line that began with a node or a `}`. */
  private lineIndent = 0;
  /** For each indentation, the last node that began a line there. */
  private readonly nodeByIndent: number[] = [];

  /** The file has proved valid, so nothing needs to be remembered. */
  private isIdle = false;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly isBroken: () => boolean,
  ) {}

  /** Whether the innermost block began on an earlier line than the node at hand, or there is none. */
  get isInMultilineBlock(): boolean {
    return this.open.at(-1)?.isMultiline ?? true;
  }

  linesUpWith(opener: number, at: number): boolean {
    const block = this.open.at(-1);
    return block?.opener === opener && block.indent === indentAt(this.bytes, at);
  }

  node(start: number): void {
    const { open } = this;
    const indent = indentAt(this.bytes, start);
    const block = open.length > 0 ? open[open.length - 1] : undefined;
    if (indent !== -1) {
      this.lineIndent = indent;
      if (indent < 256) this.nodeByIndent[indent] = start;
      for (let depth = open.length - 1; depth >= 0; depth--) {
        const outer = open[depth]!;
        if (indent > outer.indent || outer.leftAt !== -1 || !outer.isIndented) break;
        outer.leftAt = endOfTextBefore(this.bytes, start);
      }
    }
    if (!block) return;
    block.isIndented ||= indent === -1 || indent > block.indent;
    block.isMultiline ||= indent !== -1;
  }

  opened(opener: number): void {
    if (this.isIdle) return;
    if (this.open.length + this.lost.length + this.strays.length > MOST_DOUBTS && !this.isBroken()) {
      this.isIdle = true;
      this.open.length = this.lost.length = this.strays.length = this.nextStray = 0;
      return;
    }
    this.open.push({
      opener,
      indent: this.lineIndent,
      isIndented: false,
      isMultiline: false,
      leftAt: -1,
      stray: undefined,
    });
  }

  closed(closer: number): void {
    if (this.isIdle) return;
    const { open } = this;
    const indent = indentAt(this.bytes, closer);
    if (indent !== -1) this.lineIndent = indent;
    const owner = indent === -1 ? open.length - 1 : this.findOwner(indent);
    const block = open[owner];
    if (!block || (owner === open.length - 1 && (indent === -1 ? block.isMultiline : indent > block.indent))) {
      const node = indent === -1 ? -1 : (this.nodeByIndent[indent] ?? -1);
      const stray = { closer, node, isExplained: false };
      this.strays.push(stray);
      if (block) block.stray = stray;
      return;
    }
    while (open.length - 1 > owner) this.lose(open.pop()!, closer);
    open.pop();
  }

  /** The depth of the block that a `}` at the start of a line seems to close. */
  private findOwner(indent: number): number {
    const { open } = this;
    const top = open.length - 1;
    // The search is short, so that a file which is indented at random stays linear.
    const nearest = Math.max(0, top - 16);
    let owner = top;
    while (owner > nearest && open[owner]!.indent > indent) owner--;
    if (open[owner]?.indent !== indent) owner = top;
    const hasEnded = (block: Block): boolean => block.leftAt !== -1 && (block.indent !== indent || !block.isMultiline);
    while (owner > nearest && hasEnded(open[owner]!)) owner--;
    return owner;
  }

  private lose(block: Block, at: number): void {
    if (block.leftAt === -1) block.leftAt = endOfTextBefore(this.bytes, at);
    // A `}` that is merely indented oddly makes both a stray and a lost block, and the two cancel.
    if (block.stray) block.stray.isExplained = true;
    else this.lost.push(block);
  }

  /** The fault for a `}` that the grammar has no block for. Call `closed` first. */
  blameStray(closer: number): Fault {
    const { strays } = this;
    while (strays[this.nextStray]?.isExplained) this.nextStray++;
    const stray = this.nextStray < strays.length ? strays[this.nextStray++]! : { closer, node: -1 };
    const fault: Fault = { kind: "unexpected-token", ...spanAt(stray.closer, 1), cause: "stray-closer" };
    const nodeLine = stray.node === -1 ? "" : this.lineFrom(stray.node, stray.closer);
    return nodeLine === "" || nodeLine.includes("{")
      ? fault
      : { ...fault, other: spanAt(stray.node + nodeLine.length) };
  }

  private lineFrom(start: number, limit: number): string {
    return byteString(this.bytes, start, Math.min(limit, start + 1000))
      .split(/[\r\n]/, 1)[0]!
      .trimEnd();
  }

  /** The faults for the blocks that the grammar leaves open at the end of the file, given by their openers. */
  blameUnclosed(openers: readonly number[]): Fault[] {
    while (this.open.length > 0) this.lose(this.open.pop()!, this.bytes.length);
    const blamed = new Map<number, number | undefined>();
    for (const block of this.lost.slice(0, openers.length)) blamed.set(block.opener, block.leftAt);
    for (const opener of openers)
      if (blamed.size < openers.length && !blamed.has(opener)) blamed.set(opener, undefined);
    return Array.from(blamed, ([opener, at]) => ({ kind: "unclosed-block", ...spanAt(opener, 1), closer: "}", at }));
  }
}
