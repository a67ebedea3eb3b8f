import { STAND_IN } from "../../syntax/loader.js";
import { substitute } from "./rescan.js";
import { afford, MAX_DEPTH, type Run, TOO_DEEP, unknown } from "./run.js";
import type { Entry } from "./scan.js";

/** Where c12 differs from dotenv-expand 5, which it started from. */
export interface Expansion5 {
  /** Global. Its groups are the character before the `$`, and the name. */
  reference: RegExp;
  /** Gives undefined to leave the reference as it is. */
  lookUp(name: string): string | undefined;
  /** What becomes of a value that refers to a variable which is being expanded. */
  onCycle(at: number): string;
}

/** Expands each reference that the value has at the start, whatever the quotes were. There are no defaults. */
export function expand5(run: Run, { value, at }: Entry, rules: Expansion5, open: readonly string[] = []): string {
  if (!value.includes("$")) return value;
  if (open.length > MAX_DEPTH) return unknown(run, at, TOO_DEEP);
  if (!afford(run, at, value.length + open.length)) return STAND_IN;
  let result = value;
  for (const [whole, previous = "", name = ""] of value.matchAll(rules.reference)) {
    const isEscaped = previous === "\\";
    if (!isEscaped && open.includes(name)) {
      result = rules.onCycle(at);
      continue;
    }
    const found = isEscaped ? whole.slice(1) : rules.lookUp(name);
    const replacement = isEscaped || !found ? found : expand5(run, { value: found, at }, rules, [...open, name]);
    const reference = isEscaped ? whole : whole.slice(previous.length);
    const next = replacement === undefined ? result : substitute(run, at, result, reference, replacement);
    if (next === undefined) return STAND_IN;
    result = next;
  }
  return result;
}
