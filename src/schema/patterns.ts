import { type Context, createContext, Script } from "node:vm";
import { DiagnosticError } from "../diagnostic/error.js";
import { textOf } from "../diagnostic/resolve.js";
import { printable } from "../source/printable.js";
import type { Source } from "../source/source.js";
import type { Pattern } from "./schema.js";
import { shown } from "./wording.js";

export interface Trial {
  key: string;
  pattern: Pattern;
  text: string;
}

const SECONDS = 2;
/** A time limit costs a thread, so one limit serves this many values. */
const BATCH = 10_000;

let sandbox: { script: Script; context: Context } | undefined;
/** A pattern that has been stopped is not tried again, so that a walk waits only once. */
const stopped = new WeakMap<Pattern, DiagnosticError>();

/** Only a script can be stopped in the middle of a match. */
function runLimited(work: () => void): void {
  sandbox ??= { script: new Script("work()"), context: createContext() };
  sandbox.context.work = work;
  try {
    sandbox.script.runInContext(sandbox.context, { timeout: SECONDS * 1000 });
  } finally {
    sandbox.context.work = undefined;
  }
}

/** The trials whose text does not match. Throws where a pattern of `schema` does not come to an end on `file`. */
export function failedTrials<T extends Trial>(trials: readonly T[], schema: Source, file: Source): T[] {
  for (const { pattern } of trials) if (stopped.has(pattern)) throw stopped.get(pattern);
  const failed: T[] = [];
  let index = 0;
  try {
    while (index < trials.length) {
      const end = Math.min(index + BATCH, trials.length);
      runLimited(() => {
        for (; index < end; index++) {
          const trial = trials[index]!;
          if (trial.text.search(trial.pattern.regex) === -1) failed.push(trial);
        }
      });
    }
  } catch {
    // It has run out of time, or of room to backtrack.
    const { key, pattern } = trials[Math.min(index, trials.length - 1)]!;
    const error = new DiagnosticError({
      code: "schema",
      message: `the pattern for ${shown(key)} takes too long on its value in ${printable(file.name)}, and was stopped`,
      help: "let no repetition hold another that matches the same text: write `a+` for `(a+)+`",
      source: textOf(schema),
      labels: [{ start: pattern.span.start, end: pattern.span.end, message: "this pattern backtracks" }],
    });
    stopped.set(pattern, error);
    throw error;
  }
  return failed;
}
