import type { LintFile, Rule } from "../../src/lint/rule.js";
import { bomLength } from "../../src/source/bytes.js";
import type { Span } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, programOf } from "../shared/describing.js";

/** What v1 has against a place that is right in v2. */
function objectionTo(fault: Fault, file: LintFile): string {
  if (fault.kind === "invalid-multiline-string") return 'v1 has no `"""` strings';
  if (fault.kind === "invalid-escape") return "v1 has no such escape";
  if (fault.kind === "missing-terminator") return "v1 needs a `;` after the last node in `{ }`";
  const cause = "cause" in fault ? fault.cause : undefined;
  if (cause === "unquoted") return "v1 needs quotes around text";
  if (cause === "raw-string") return "v1 starts a raw string with `r`";
  if (cause === "keyword")
    return /^#(?:-?inf|nan)/.test(headOf(file, fault))
      ? "v1 has only finite numbers"
      : "v1 has no `#` before a keyword";
  if (cause !== "space") return "v1 rejects this";
  const isAtOperator = headOf(file, { start: fault.start - 1, end: fault.end + 1 }).includes("=");
  return `v1 allows no spaces around ${isAtOperator ? "`=`" : "a type"}`;
}

/** The span is the first place that v1 rejects. */
interface Places extends Span {
  /** The first place of each kind, by what v1 has against it. */
  byObjection: Map<string, Span>;
}

function findPlaces(file: LintFile): Places {
  const byObjection = new Map<string, Span>();
  const inBoth = new Set(file.tree.faults.map(({ start }) => start));
  file.dialect.version!.rival!.parse(file.bytes, bomLength(file.bytes), {
    pair() {},
    fault(fault) {
      const objection = objectionTo(fault, file);
      if (!byObjection.has(objection) && !inBoth.has(fault.start)) byObjection.set(objection, fault);
    },
  });
  const [{ start, end } = { start: 0, end: 0 }] = byObjection.values();
  return { start, end, byObjection };
}

export const kdlVersion: Rule<Places> = {
  code: "L.28",
  name: "kdl-version",
  summary: "A file for niri or zellij is KDL v2.",
  explanation:
    "Both programs read KDL v1, where `#null`, bare words and spaces around `=` are errors. A file counts as theirs if either name is a word of its name, or is the name of its folder or of the one above, unless its version is marked or configured. One warning is given for the file, and its fix is that of `convert --to kdl1`.",
  examples: { dialect: "kdl", path: "niri/config.kdl", bad: "screenshot-path #null\n", good: "screenshot-path null\n" },
  levels: { kdl: "warn" },
  create: (file, report) => file.dialect.program?.convert && { end: () => report(findPlaces(file)) },
  refuserOf: (_, file) => programOf(file),
  describe(places, file) {
    const program = file.dialect.program!;
    const [first, ...labels] = Array.from(places.byObjection, ([message, { start, end }]) => ({ start, end, message }));
    const description = {
      message: `this file is KDL v2, and ${program.name} reads KDL v1`,
      label: first?.message ?? "v1 rejects this file",
      labels,
    };
    const edits = program.convert!(file.bytes);
    if (!edits) return { ...description, help: "use v1 throughout; `--dialect kdl1` shows each place" };
    const line = file.source.lineAround(places.start);
    const own = edits.filter((edit) => edit.start >= line.start && edit.end <= line.end);
    const whole = "`voll-lint convert --to kdl1` rewrites the whole file";
    return {
      ...description,
      help: own.length > 0 ? `write ${file.fixedLine(own)}; ${whole}` : whole,
      // The program is only a guess, and one that reads v2 would refuse the result.
      fix: { message: "convert the file to KDL v1", safe: false, edits },
    };
  },
};
