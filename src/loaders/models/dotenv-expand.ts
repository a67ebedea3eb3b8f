import { type Loader, STAND_IN } from "../../syntax/loader.js";
import { dotenvEntries } from "./dotenv.js";
import { substitute, unescapeDollars } from "./rescan.js";
import { reader, type Run } from "./run.js";
import type { Entry } from "./scan.js";

const REFERENCE = /(?<!\\)\$(?:\{([^{}]+)\}|([A-Za-z_]\w*))/;

type Lookup = (name: string) => string | undefined;

/**
 * Expands the first reference until none is left, whatever the quotes were. `expanded` gives the keys that are done;
 * reaching the value of the key just referred to ends the work early.
 */
export function expandEntry(run: Run, { value, at }: Entry, lookUp: Lookup, expanded: Lookup): string {
  let seen: Set<string> | undefined;
  for (let match; (match = REFERENCE.exec(value));) {
    (seen ??= new Set()).add(value);
    const expression = match[1] ?? match[2] ?? "";
    // Without an operator it splits at `null`, which JavaScript makes the text "null".
    const operator = /:?[+-]/.exec(expression)?.[0] ?? "null";
    const [name = "", ...rest] = expression.split(operator);
    const operand = rest.join(operator);
    const found = lookUp(name);
    const replacement = operator.endsWith("+") ? (found ? operand : "") : found && !seen.has(found) ? found : operand;
    const next = substitute(run, at, value, match[0], replacement);
    if (next === undefined) return STAND_IN;
    value = next;
    if (value === expanded(name)) break;
  }
  return unescapeDollars(value);
}

/** `expand(dotenv.config())`: a reference finds the unexpanded value of any key, earlier or later. */
export const dotenvExpand: Loader = {
  name: "dotenv-expand",
  title: "dotenv-expand",
  version: "dotenv-expand 12.0.3",
  read: reader(
    (run) => {
      const entries = dotenvEntries(run.text);
      const lookUp = (name: string) => run.env.get(name) ?? entries.get(name)?.value;
      const expanded = (name: string) => run.values.get(name) ?? undefined;
      for (const [key, entry] of entries) {
        const set = run.env.get(key);
        const isKept = set && set !== entry.value;
        run.values.set(key, isKept ? unescapeDollars(set) : expandEntry(run, entry, lookUp, expanded));
      }
    },
    { returns: "lines" },
  ),
};
