import { bomLength } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import type { Dialect } from "../../syntax/dialect.js";
import type { Fault } from "../../syntax/fault.js";
import { UNUSUAL } from "../../syntax/item.js";
import { languageOfText } from "../../syntax/language.js";
import { isForbiddenInV2 } from "./characters.js";
import { KdlParser } from "./parser.js";
import { kdlSpelling } from "./spelling.js";
import { kdlString } from "./strings.js";
import { kdlValue } from "./values.js";

const ENOUGH = Symbol("enough faults");

/** Counts the faults of a file in one version, and stops at `limit`. */
export function countFaults(bytes: Uint8Array, v2: boolean, limit: number, isBroken: () => boolean): number {
  let count = 0;
  const fault = ({ kind }: Fault): void => {
    // A value spelled as in the other version says a little more about the version than a slip that either could have.
    count += kind === "invalid-value" || kind === "invalid-multiline-string" ? 1.125 : 1;
    if (count >= limit) throw ENOUGH;
  };
  try {
    new KdlParser(bytes, bomLength(bytes), v2, { pair() {}, fault }, isBroken).parse();
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  return count;
}

export const isInvalid = (bytes: Uint8Array, v2: boolean): boolean => countFaults(bytes, v2, 1, () => false) > 0;

/** A file in YAML, JSON or the like is one mistake, however many of its lines KDL rejects. */
function findOtherLanguage(bytes: Uint8Array, from: number): Fault | undefined {
  const first = /^(?![ \t]*(?:#|\r?$)).+/m.exec(byteString(bytes, from, from + 4096));
  const language = first && /^(?:[\w.-]+:|---|[[{<])/.test(first[0]) ? languageOfText(bytes) : undefined;
  if (!first || !language) return undefined;
  const start = from + first.index;
  return { kind: "unexpected-token", start, end: start + first[0].length, cause: "language", expected: language };
}

function version(number: 1 | 2): Dialect {
  const v2 = number === 2;
  return {
    name: `kdl${number}`,
    family: "kdl",
    title: `KDL v${number}`,
    shape: "nodes",
    isTextual: false,
    isLineByLine: false,
    lineEnds: v2 ? "kdl2" : "kdl1",
    keepsCr: !v2,
    allowsMark: true,
    repeats: "last",
    keys: undefined,
    isForbidden: v2 ? isForbiddenInV2 : () => false,
    traits: UNUSUAL,
    parse(bytes, from, sink) {
      let isBroken: boolean | undefined;
      const broken = (): boolean => (isBroken ??= isInvalid(bytes, v2));
      const foreign = findOtherLanguage(bytes, from);
      if (foreign && broken()) sink.fault(foreign);
      else new KdlParser(bytes, from, v2, sink, broken).parse();
    },
    key: (bytes, start, end) => kdlString(bytes, start, end, v2),
    value: (bytes, item) => kdlValue(bytes, item, v2),
    commentText: (comment) => (comment.startsWith("/*") ? comment.slice(2, -2) : comment.slice(2)),
    spelling: kdlSpelling(v2),
    version: { number },
  };
}

export const kdl1 = version(1);
export const kdl2 = version(2);
