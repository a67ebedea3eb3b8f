import { bomLength } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import type { Dialect, DialectPicker } from "../../syntax/dialect.js";
import type { Fault } from "../../syntax/fault.js";
import { UNUSUAL } from "../../syntax/item.js";
import { languageOfText } from "../../syntax/language.js";
import { isForbiddenInV2 } from "./characters.js";
import { KdlParser } from "./parser.js";
import { kdlSpelling } from "./spelling.js";
import { kdlString } from "./strings.js";
import { kdlValue } from "./values.js";

const ENOUGH = Symbol("enough faults");
const ENOUGH_TO_JUDGE = 10_000;

/** Counts the faults of a file in one version, and stops at `limit`. */
function countFaults(bytes: Uint8Array, v2: boolean, limit: number, isBroken: () => boolean): number {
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

const isInvalid = (bytes: Uint8Array, v2: boolean): boolean => countFaults(bytes, v2, 1, () => false) > 0;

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

function markedVersion(bytes: Uint8Array): Dialect | undefined {
  const marker = /^\/-[ \t]*kdl-version[ \t]+([12])[ \t]*(?:[\r\n]|$)/.exec(byteString(bytes, bomLength(bytes), 200));
  return marker ? (marker[1] === "1" ? kdl1 : kdl2) : undefined;
}

/** niri and zellij read only v1, and keep their files in a folder of their name. */
export const programOf = (path = ""): string | undefined =>
  /(?:^|[\\/])\.?(niri|zellij)(?:[\\/][^\\/]+){1,2}$/.exec(path)?.[1];

const judgedV1: Dialect = { ...kdl1, version: { number: 1, rival: kdl2 } };
const judgedV2: Dialect = { ...kdl2, version: { number: 2, rival: kdl1 } };

/** The version with fewer faults. A tie goes to v2, except in the folder of a program that reads v1. */
function closerVersion(bytes: Uint8Array, program: string | undefined): Dialect {
  const v1 = program ? kdl1 : judgedV1;
  const v2 = program ? { ...kdl2, version: { number: 2, rival: kdl1, program } } : judgedV2;
  const [usual, other] = program ? [v1, v2] : [v2, v1];
  if (!isInvalid(bytes, usual === v2)) return usual;
  if (!isInvalid(bytes, other === v2)) return other;
  const inUsual = countFaults(bytes, usual === v2, ENOUGH_TO_JUDGE, () => true);
  return countFaults(bytes, other === v2, inUsual, () => true) < inUsual ? other : usual;
}

export const eitherKdl: DialectPicker = (bytes, path) => markedVersion(bytes) ?? closerVersion(bytes, programOf(path));
eitherKdl.guess = (bytes, path) => markedVersion(bytes) ?? (programOf(path) ? kdl1 : kdl2);
