import { sniff } from "../source/encoding.js";
import type { Grammar } from "../dialects/dialect.js";
import type { Splice } from "../source/span.js";
import { applySplices, sameBytes } from "../source/splice.js";
import { check } from "./check.js";
import { createDescriber } from "./diagnose.js";
import type { FileOptions } from "./file.js";
import type { Plan } from "./settings.js";

/** One fix can uncover or wait for another. The bound is for a custom rule whose fix never settles. */
const MAX_PASSES = 50;

export interface Mended {
  bytes: Uint8Array;
  count: number;
}

/** Applies fixes until none is left. */
export function mend(
  name: string,
  input: Uint8Array,
  grammar: Grammar,
  plan: Plan,
  options: FileOptions & { unsafe: boolean },
): Mended {
  let bytes = input;
  let count = 0;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { file, findings, errors, warnings } = check(name, bytes, grammar, plan, { ...options, wordless: true });
    if (errors + warnings === 0) break;
    const edits = function* (): Generator<Splice> {
      const describe = createDescriber(file);
      let reached = -1;
      for (const finding of findings) {
        if (finding.rule.fixes !== "safe" && !(options.unsafe && finding.rule.fixes)) continue;
        const { fix } = describe(finding);
        // A fix that touches the last one waits for the next pass, where it is worked out afresh.
        if (!fix || !(fix.safe || options.unsafe) || fix.edits[0]!.start <= reached) continue;
        yield* fix.edits;
        reached = fix.edits.at(-1)!.end;
        count++;
      }
    };
    const before = count;
    const next = applySplices(bytes, edits());
    // Dropping a mark may uncover bytes that make the file pass for another encoding.
    if (sameBytes(next, bytes) || sniff(next)) return { bytes, count: before };
    bytes = next;
  }
  return { bytes, count };
}
