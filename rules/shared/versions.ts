import type { Description, LintFile } from "../../src/lint/rule.js";
import { bomLength } from "../../src/source/bytes.js";
import type { Dialect } from "../../src/syntax/dialect.js";
import type { Fault } from "../../src/syntax/fault.js";
import { helpOf } from "./describing.js";

/** Whether a fault is a spelling that the other version of KDL would take. */
const isOtherSpelling = (fault: Fault): boolean =>
  fault.kind === "invalid-value"
    ? fault.cause === "keyword" || fault.cause === "raw-string"
    : fault.kind === "invalid-multiline-string" && fault.cause === "not-in-v1";

interface Survey {
  count: number;
  first?: Fault;
  firstSpelling?: Fault;
  firstBareWord?: Fault;
}

export function survey(bytes: Uint8Array, dialect: Dialect): Survey {
  const found: Survey = { count: 0 };
  dialect.parse(bytes, bomLength(bytes), {
    pair() {},
    fault(fault) {
      found.count++;
      found.first ??= fault;
      if (isOtherSpelling(fault)) found.firstSpelling ??= fault;
      if (fault.kind === "invalid-value" && fault.cause === "unquoted") found.firstBareWord ??= fault;
    },
  });
  return found;
}

const evidence = new WeakMap<LintFile, Fault | undefined>();

/** A place that speaks for the version in which the file is read. A bare word may be a slip, and only breaks a tie. */
function evidenceOf(file: LintFile, rival: Dialect): Fault | undefined {
  if (!evidence.has(file)) {
    const { firstSpelling, firstBareWord, count } = survey(file.bytes, rival);
    evidence.set(file, firstSpelling ?? (count <= survey(file.bytes, file.dialect).count ? firstBareWord : undefined));
  }
  return evidence.get(file);
}

/** In a file that mixes both versions, either side may be the right one, so neither is rewritten. */
export function withVersionDoubt(fault: Fault, file: LintFile, description: Description): Description {
  const { version, title } = file.dialect;
  const rival = version?.rival;
  const other = rival && isOtherSpelling(fault) ? evidenceOf(file, rival) : undefined;
  if (!version || !rival || !other || other.start === fault.start) return description;
  return {
    message: "this file mixes KDL v1 and KDL v2",
    label: `this is ${rival.title}`,
    labels: [{ start: other.start, end: other.end, message: `this is ${title}` }],
    help: `choose the version that your program reads, with a first line \`/- kdl-version 1\` or \`2\`, or with \`--dialect\`; for v${version.number}, ${helpOf(description, file)}`,
  };
}
