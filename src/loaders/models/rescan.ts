import { afford, type Run } from "./run.js";

/** What a step costs however short the value is, so that a cycle that does not grow also ends soon. */
const STEP = 32;

/**
 * One step of the npm expanders, which scan the whole value again after each. They use `String.replace`, so the first
 * occurrence of `reference` goes, and `$$` or `$&` in the replacement has its special meaning. Gives undefined when
 * the budget is used up.
 */
export function substitute(run: Run, at: number, value: string, reference: string, replacement: string) {
  const copies = 1 + (replacement.match(/\$[&'`]/g)?.length ?? 0);
  const cost = STEP + value.length * copies + replacement.length;
  return afford(run, at, cost) ? value.replace(reference, replacement) : undefined;
}

export function unescapeDollars(value: string): string {
  return value.replaceAll("\\$", "$");
}
