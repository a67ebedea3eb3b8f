import {
  type Atom,
  atomAt,
  compoundsIn,
  type Expression,
  type FindCompound,
  matchAt,
  opensAt,
} from "../../dialects/dotenv/expressions.js";
import { entryHeadOf } from "../../source/entry-head.js";
import type { Span } from "../../source/span.js";
import { byteString, decode } from "../../source/utf8.js";
import type { Tree, TreeNode } from "../../syntax/tree.js";

// Which comments belong to which key, and the decorators in them. It knows no decorator by name.

export interface Decorator extends Span {
  name: string;
  /** After `=`, or its own arguments as a call with no name. */
  value: Expression | undefined;
  /** It has a value that cannot be read. */
  isBroken: boolean;
}

/** Comment lines with no blank line or divider between them, and the entry that follows at once. */
export interface Block {
  decorators: Decorator[];
  prose: string[];
  /** A line with a key and no sound value has no node. */
  entry?: { name: string; key: Span; node: TreeNode | undefined };
}

const DIVIDER = /#[ \t]*[-=*#]{3}/y;
const FIRST_DECORATOR = /#[ \t]*(?=@[A-Za-z])/y;
const NAME = /@([A-Za-z][^\s=()#@]*)/y;
const WORD = /[^# \t\r\n"'`][^# \t\r\n]*/y;
const BOUNDARY = /[\s#]|$/y;
/** Words between decorators are passed over, and a `#` ends them. */
const TO_NEXT = /[^#\n]*?[ \t](?=@[A-Za-z])/y;

function decoratorAt(text: string, start: number, compoundAt: FindCompound): Decorator {
  const name = matchAt(NAME, text, start)![1]!;
  const after = start + 1 + name.length;
  if (text[after] !== "=" && text[after] !== "(") return { name, start, end: after, value: undefined, isBroken: false };
  const from = text[after] === "=" ? after + 1 : after;
  const value = opensAt(text, from) ? compoundAt(from) : atomAt(text, from, WORD);
  return value && matchAt(BOUNDARY, text, value.end)
    ? { name, start, end: value.end, value, isBroken: false }
    : {
        name,
        start,
        end: from + (matchAt(/[^\s(]*\(?/y, text, from)?.[0].length ?? 0),
        value: undefined,
        isBroken: true,
      };
}

/** The decorators of the comment that starts here. The last may end on a later line. */
function decoratorsAt(text: string, start: number, compoundAt: FindCompound): Decorator[] {
  const decorators: Decorator[] = [];
  for (let lead = matchAt(FIRST_DECORATOR, text, start); lead; lead = matchAt(TO_NEXT, text, decorators.at(-1)!.end))
    decorators.push(decoratorAt(text, lead.index + lead[0].length, compoundAt));
  return decorators;
}

function entriesOf({ source, root, faults }: Tree, text: string): (Span & { entry: Block["entry"] })[] {
  const entries = new Map<number, Span & { entry: Block["entry"] }>();
  for (const fault of faults) {
    const { start, end } = source.lineAround(fault.start);
    const head = entryHeadOf(text.slice(start, end));
    if (!head || head.isComment || !/^[A-Za-z_]/.test(head.key) || fault.kind === "missing-final-eol") continue;
    const [name, key] = [head.key, { start: start + head.keyStart, end: start + head.keyEnd }];
    entries.set(key.start, { start: key.start, end, entry: { name, key, node: undefined } });
  }
  for (const node of root.children) {
    const key = { start: node.keyStart, end: node.keyEnd };
    entries.set(key.start, { start: key.start, end: node.valueEnd, entry: { name: node.key!, key, node } });
  }
  return [...entries.values()];
}

export function blocksOf(tree: Tree): Block[] {
  const { source, bytes, comments } = tree;
  const text = byteString(bytes, 0, bytes.length);
  const lines: (Span & Pick<Block, "entry">)[] = [...comments, ...entriesOf(tree, text)];
  const compoundAt = compoundsIn(text, true);
  const blocks: Block[] = [];
  /** Where the last block ends, and whether it takes more. */
  let reached = 0;
  let isOpen = false;
  for (const { start, end, entry } of lines.sort((a, b) => a.start - b.start)) {
    if (start < reached && !entry) continue;
    const gap = source.lineAt(start) - source.lineAt(reached);
    const isTrailing = !entry && gap === 0 && blocks.at(-1)?.entry !== undefined;
    if (!isTrailing && (!isOpen || gap > 1)) blocks.push({ decorators: [], prose: [] });
    const block = blocks.at(-1)!;
    const isDivider = !entry && matchAt(DIVIDER, text, start) !== null;
    const decorators = entry ? [] : decoratorsAt(text, start, compoundAt);
    for (const decorator of decorators) block.decorators.push(decorator);
    if (entry) block.entry = entry;
    else if (!isDivider && !isTrailing && decorators.length === 0)
      block.prose.push(decode(bytes, start + 1, end).trim());
    isOpen = !block.entry && !isDivider;
    reached = Math.max(end, decorators.at(-1)?.end ?? 0);
  }
  return blocks;
}

/** The text of a word or a string, unless it refers to a variable or runs a command. */
export function plainText(bytes: Uint8Array, { start, end, quote }: Atom): string | undefined {
  const text = decode(bytes, start + quote.length, end - quote.length);
  if (quote !== "'" && /(?<!\\)\$[A-Za-z_{(]/.test(text)) return undefined;
  return quote ? text.replaceAll(`\\${quote}`, quote) : text.trim();
}
