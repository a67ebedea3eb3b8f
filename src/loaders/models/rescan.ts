import { STAND_IN } from "../../syntax/loader.js";
import { afford, type Run } from "./run.js";
import type { Entry } from "./scan.js";

export type Lookup = (name: string) => string | undefined;

/** What a step costs however short the value is, so that a cycle that does not grow also ends soon. */
export const STEP = 32;

/**
 * One step of the npm expanders, which scan the whole value again after each. They use `String.replace`, so the first
 * occurrence of `reference` goes, and `$$` or `$&` in the replacement has its special meaning. Gives undefined when
 * the budget is used up.
 */
export function substitute(run: Run, at: number, value: string, reference: string, replacement: string) {
  if (run.budget < 0) return undefined;
  const copies = 1 + (replacement.match(/\$[&'`]/g)?.length ?? 0);
  const cost = STEP + value.length * copies + replacement.length;
  return afford(run, at, cost) ? value.replace(reference, replacement) : undefined;
}

export function unescapeDollars(value: string): string {
  return value.replaceAll("\\$", "$");
}

const REFERENCE = /(?<!\\)\$(?:\{([^{}]+)\}|([A-Za-z_]\w*))/;

export interface Reference {
  name: string;
  /** `-`, `:-`, `+`, `:+`, or empty. */
  operator: string;
  operand: string;
}

/** Expands the first reference until none is left or `isDone`, as dotenv-expand does from version 12, and dotenvx. */
export function rescan(
  run: Run,
  { value, at }: Entry,
  replacementOf: (reference: Reference, value: string) => string,
  isDone: (name: string, value: string) => boolean,
): string {
  for (let match; (match = REFERENCE.exec(value));) {
    const expression = match[1] ?? match[2] ?? "";
    const operator = /:?[+-]/.exec(expression)?.[0] ?? "";
    // Without an operator it splits at `null`, which JavaScript makes the text "null".
    const [name = "", ...rest] = expression.split(operator || "null");
    const replacement = replacementOf({ name, operator, operand: rest.join(operator || "null") }, value);
    const next = substitute(run, at, value, match[0], replacement);
    if (next === undefined) return STAND_IN;
    value = next;
    if (isDone(name, value)) break;
  }
  return value;
}
