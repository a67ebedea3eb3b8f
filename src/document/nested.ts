import type { Value } from "../syntax/value.js";
import type { NestedKey } from "./types.js";

/** Splits keys at their dots. As VOLL demands, doubled and trailing dots are ignored. */
export function nest(entries: Iterable<[string, Value]>): NestedKey {
  const root: NestedKey = { children: new Map() };
  for (const [key, value] of entries) {
    let at = root;
    for (const part of key.match(/[^.]+/g) ?? [key]) {
      if (!at.children.has(part)) at.children.set(part, { children: new Map() });
      at = at.children.get(part)!;
    }
    at.value = value;
  }
  return root;
}

/** No part of a key is empty, so "" is free to hold the value of a key that also has children. */
export function nestedData({ value, children }: NestedKey): Value {
  if (value !== undefined && children.size === 0) return value;
  const own: [string, Value][] = value === undefined ? [] : [["", value]];
  return Object.fromEntries([...own, ...Array.from(children, ([key, child]) => [key, nestedData(child)])]);
}

/** JSON has no bigint, infinity or NaN, so each becomes a string that loses nothing. */
export function jsonSafe(value: Value): Value {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (typeof value !== "object" || value === null) return value;
  return Array.isArray(value)
    ? value.map(jsonSafe)
    : Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, jsonSafe(inner)]));
}
