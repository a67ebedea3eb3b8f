import { bomLength } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import type { Dialect, Grammar } from "../dialect.js";
import type { Fault } from "../fault.js";
import { KdlParser } from "./parser.js";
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

function version(kdlVersion: 1 | 2): Dialect {
  const v2 = kdlVersion === 2;
  return {
    family: "kdl",
    title: `KDL v${kdlVersion}`,
    kdlVersion,
    lineEnds: v2 ? "kdl2" : "kdl1",
    commentMarker: "//",
    parse(bytes, from, sink) {
      let isBroken: boolean | undefined;
      new KdlParser(bytes, from, v2, sink, () => (isBroken ??= isInvalid(bytes, v2))).parse();
    },
    key: (bytes, start, end) => kdlString(bytes, start, end, v2),
    value: (bytes, item) => kdlValue(bytes, item, v2),
  };
}

export const kdl1 = version(1);
export const kdl2 = version(2);

function markedVersion(bytes: Uint8Array): Dialect | undefined {
  const marker = /^\/-[ \t]*kdl-version[ \t]+([12])[ \t]*(?:[\r\n]|$)/.exec(byteString(bytes, bomLength(bytes), 200));
  return marker ? (marker[1] === "1" ? kdl1 : kdl2) : undefined;
}

/** The version with fewer faults. A tie goes to v2. */
function closerVersion(bytes: Uint8Array): Dialect {
  if (!isInvalid(bytes, true)) return kdl2;
  if (!isInvalid(bytes, false)) return kdl1;
  const inV2 = countFaults(bytes, true, ENOUGH_TO_JUDGE, () => true);
  return countFaults(bytes, false, inV2, () => true) < inV2 ? kdl1 : kdl2;
}

export const eitherKdl: Grammar = (bytes) => markedVersion(bytes) ?? closerVersion(bytes);
eitherKdl.guess = (bytes) => markedVersion(bytes) ?? kdl2;
