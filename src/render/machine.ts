import { BULK } from "../source/splice.js";
import type { Fix, Report } from "../diagnostic/diagnostic.js";
import type { Sources } from "../diagnostic/resolve.js";
import { inertJson } from "./text.js";

/** Writes the elements of a JSON array one at a time, each on its own line. */
export function createList(): { add(element: unknown): string; close(last?: readonly unknown[]): string } {
  let isEmpty = true;
  return {
    add(element) {
      const separator = isEmpty ? "\n" : ",\n";
      isEmpty = false;
      return separator + inertJson(element);
    },
    close(last = []) {
      const rest = last.map((element, index) => (isEmpty && index === 0 ? "\n" : ",\n") + inertJson(element)).join("");
      return isEmpty && rest === "" ? "]" : `${rest}\n]`;
    },
  };
}

/** A fix that rewrites a whole file, or much of one, holds its values. A report names that fix without its edit. */
export function printableFix({ fix, file }: Report, sources: Sources, showSecrets: boolean): Fix | undefined {
  const source = sources.get(file ?? "");
  const isRecoded = source !== undefined && !source.isText;
  const holdsValues = isRecoded || fix?.edits.some((edit) => edit.text.length >= BULK);
  return fix && holdsValues && !showSecrets ? { ...fix, edits: [] } : fix;
}
