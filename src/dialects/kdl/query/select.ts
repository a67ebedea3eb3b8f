import type { KdlNode, KdlValue } from "../../../syntax/query.js";
import type { Scalar } from "../../../syntax/value.js";

export const COMBINATORS = [">>", ">", "++", "+"] as const;
export const OPERATORS = ["!=", ">=", "<=", "^=", "$=", "*=", "=", ">", "<"] as const;

export type Operator = (typeof OPERATORS)[number];

export interface Matcher {
  /** What the accessor finds in a node. Any one of it may match. */
  read(node: KdlNode): readonly (KdlValue | undefined)[];
  comparison?: { operator: Operator; operand: Scalar | { type: string } };
}

export interface Step {
  /** How it stands to the step before it. The first stands so to the top of the document. */
  combinator: (typeof COMBINATORS)[number];
  matchers: Matcher[];
}

export type Selector = Step[];

const isObject = <T extends object>(value: Scalar | T): value is T => typeof value === "object" && value !== null;
const isNumeric = (value: Scalar): value is number | bigint => typeof value === "number" || typeof value === "bigint";

/** Below, at or above 0; NaN for values that have no order between them. */
function order(a: Scalar, b: Scalar): number {
  if (!((isNumeric(a) && isNumeric(b)) || (typeof a === "string" && typeof b === "string"))) return NaN;
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

function compare(found: KdlValue, operator: Operator, operand: Scalar | { type: string }): boolean {
  if (isObject(operand)) return operator === (isObject(found) && found.type === operand.type ? "=" : "!=");
  const value = isObject(found) ? found.value : found;
  const areStrings = typeof value === "string" && typeof operand === "string";
  switch (operator) {
    case "=":
    case "!=":
      return (Object.is(value, operand) || order(value, operand) === 0) === (operator === "=");
    case ">":
      return order(value, operand) > 0;
    case ">=":
      return order(value, operand) >= 0;
    case "<":
      return order(value, operand) < 0;
    case "<=":
      return order(value, operand) <= 0;
    case "^=":
      return areStrings && value.startsWith(operand);
    case "$=":
      return areStrings && value.endsWith(operand);
    case "*=":
      return areStrings && value.includes(operand);
  }
}

const matches = (node: KdlNode, { read, comparison }: Matcher): boolean =>
  read(node).some(
    (found) => found !== undefined && (!comparison || compare(found, comparison.operator, comparison.operand)),
  );

/** Each step is one pass over the nodes in document order, where a parent and an elder sibling come before a node. */
export function select(selectors: readonly Selector[], roots: readonly KdlNode[]): KdlNode[] {
  // Index 0 is the top of the document, and index 1 stands for no node.
  const [TOP, NONE] = [0, 1];
  const nodes: (KdlNode | undefined)[] = [undefined, undefined];
  const parents = [NONE, NONE];
  const elders = [NONE, NONE];
  const list = (siblings: readonly KdlNode[], parent: number): void => {
    let elder = NONE;
    for (const node of siblings) {
      parents.push(parent);
      elders.push(elder);
      list(node.children, (elder = nodes.push(node) - 1));
    }
  };
  list(roots, TOP);

  const selected = new Uint8Array(nodes.length);
  for (const steps of selectors) {
    let matched = new Uint8Array(nodes.length).fill(1, TOP, TOP + 1);
    for (const { combinator, matchers } of steps) {
      const links = combinator.startsWith(">") ? parents : elders;
      const isTransitive = combinator.length === 2;
      const reached = new Uint8Array(nodes.length);
      const next = new Uint8Array(nodes.length);
      for (let index = NONE + 1; index < nodes.length; index++) {
        const link = links[index]!;
        if (!matched[link] && !(isTransitive && reached[link])) continue;
        reached[index] = 1;
        if (matchers.every((matcher) => matches(nodes[index]!, matcher))) next[index] = 1;
      }
      matched = next;
    }
    for (let index = NONE + 1; index < nodes.length; index++) selected[index]! |= matched[index]!;
  }
  return nodes.filter((_, index) => selected[index]) as KdlNode[];
}
