import type { Span } from "../../source/span.js";
import type { Include, Nodes, Program, RepeatedNode } from "../../syntax/program.js";
import type { TreeNode } from "../../syntax/node.js";

// Follows binds.rs, recent_windows.rs and lib.rs of the crate niri-config.

/** `Mod` stays apart from `Super` and `Alt`: niri compares keys before it knows which of them `Mod` is. */
const MODIFIERS = new Map([
  ...["mod", "ctrl", "shift", "alt", "super", "mod3", "mod5"].map((name) => [name, name] as const),
  ["control", "ctrl"],
  ["win", "super"],
  ["iso_level3_shift", "mod5"],
  ["iso_level5_shift", "mod3"],
]);

/** The keys of a common keyboard for which libxkbcommon has a second name. */
const SYNONYMS = new Map([
  ["prior", "page_up"],
  ["next", "page_down"],
  ["kp_prior", "kp_page_up"],
  ["kp_next", "kp_page_down"],
  ["quoteright", "apostrophe"],
  ["quoteleft", "grave"],
  ["henkan_mode", "henkan"],
  ["ooblique", "oslash"],
]);

function keyNamed(name: string): string {
  const lower = name.toLowerCase();
  // The one name whose letter case counts: `XF86ScreenSaver` is another key.
  return name === "XF86Screensaver" ? name : (SYNONYMS.get(lower) ?? lower);
}

/** One spelling for all names of a key with its modifiers. Undefined for what cannot be a key. */
function combinationOf(name: string): string | undefined {
  const parts = name.split("+");
  const key = parts.pop()!;
  const modifiers = new Set(parts.map((part) => MODIFIERS.get(part.trim().toLowerCase())));
  if (modifiers.has(undefined) || !/^\w+$/.test(key)) return undefined;
  return [...[...modifiers].toSorted(), keyNamed(key)].join("+");
}

const nodesIn = (parent: TreeNode, name?: string): TreeNode[] =>
  parent.children.filter(({ kind, key }) => kind === "node" && (name === undefined || key === name));

const argumentOf = (node: TreeNode): TreeNode | undefined =>
  node.children.find(({ kind, key }) => kind === "scalar" && key === undefined);

const nameOf = ({ keyStart, keyEnd }: TreeNode): Span => ({ start: keyStart, end: keyEnd });

const repeatOf = (node: TreeNode, first: TreeNode, role: RepeatedNode["role"]): RepeatedNode => ({
  kind: "duplicate-key",
  ...nameOf(node),
  first: nameOf(first),
  role,
});

function* keysBoundTwice(block: TreeNode): Generator<RepeatedNode> {
  const bound = new Map<string, TreeNode>();
  for (const node of nodesIn(block)) {
    // A binding has no argument. After a lost `}`, nodes such as `output "DP-1"` land in the block.
    const combination = argumentOf(node) ? undefined : combinationOf(node.key!);
    if (combination === undefined) continue;
    const first = bound.get(combination);
    if (first) yield repeatOf(node, first, "binding");
    else bound.set(combination, node);
  }
}

/** Each block is judged alone. A key may be bound again in another file, which overrides it. */
function findRepeats({ root, faults }: Nodes): RepeatedNode[] {
  const blocks = nodesIn(root, "binds");
  const ofSwitcher = nodesIn(root, "recent-windows").flatMap((node) => nodesIn(node, "binds"));
  // In a broken file, a block may only seem to be at the top level.
  const further = faults.length > 0 ? [] : blocks.slice(1).map((block) => repeatOf(block, blocks[0]!, "block"));
  return further.concat([...blocks, ...ofSwitcher].flatMap((block) => [...keysBoundTwice(block)]));
}

/** Only the top level can include. niri expands `~`, and neither variables nor globs. */
function findIncludes({ root, bytes, dialect }: Nodes): Include[] {
  return nodesIn(root, "include").flatMap((node) => {
    const argument = argumentOf(node);
    const written = argument && dialect.value(bytes, argument);
    if (!argument || typeof written !== "string") return [];
    const optional = node.children.findLast(({ kind, key }) => kind === "scalar" && key === "optional");
    const path = written.replace(/^~(?:\/+|$)/, "");
    return {
      start: argument.valueStart,
      end: argument.valueEnd,
      path,
      base: path === written ? "folder" : "home",
      isOptional: optional !== undefined && dialect.value(bytes, optional) === true,
    };
  });
}

export const niri: Program = { name: "niri", findRepeats, findIncludes };
