import { EQUALS, find } from "../source/bytes.js";
import { entriesOf, type Node, type Scalar, scalarsOf } from "./nodes.js";
import type { Assignment } from "./types.js";

function listed(scalar: Scalar, bytes: Uint8Array): Assignment {
  const { text, start, end } = scalar;
  const split = text.indexOf("=");
  const operator = find(bytes, EQUALS, start, end);
  return {
    start,
    end,
    name: split < 0 ? text : text.slice(0, split),
    nameSpan: { start, end: operator },
    value: split < 0 ? undefined : { start: Math.min(operator + 1, end), end, text: text.slice(split + 1) },
    scalar,
    isInList: true,
  };
}

function mapped(key: Scalar, scalar: Scalar): Assignment {
  const { start, end, isNull } = scalar;
  return { start, end, name: key.text, nameSpan: key, value: isNull ? undefined : scalar, scalar, isInList: false };
}

/** The items of `environment` or `args`, which is a list of `A=1` or a mapping of `A: 1`. */
export function assignmentsIn(node: Node | undefined, bytes: Uint8Array): Assignment[] {
  if (node?.kind === "list") return scalarsOf(node).map((scalar) => listed(scalar, bytes));
  return entriesOf(node).flatMap(({ key, value }) => (value.kind === "scalar" ? mapped(key, value) : []));
}
