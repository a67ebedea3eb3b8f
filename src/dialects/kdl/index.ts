import { bomLength } from "../../source/bytes.js";
import type { ByteEdit } from "../../source/span.js";
import { byteString } from "../../source/utf8.js";
import type { Dialect, DialectPicker } from "../../syntax/dialect.js";
import type { Program } from "../../syntax/program.js";
import { programOf } from "./programs.js";
import { toV1 } from "./to-v1.js";
import { countFaults, isInvalid, kdl1, kdl2 } from "./versions.js";

export { kdl1, kdl2 };

const ENOUGH_TO_JUDGE = 10_000;

function markedVersion(bytes: Uint8Array): Dialect | undefined {
  const marker = /^\/-[ \t]*kdl-version[ \t]+([12])[ \t]*(?:[\r\n]|$)/.exec(byteString(bytes, bomLength(bytes), 200));
  return marker ? (marker[1] === "1" ? kdl1 : kdl2) : undefined;
}

const judgedV1: Dialect = { ...kdl1, version: { number: 1, rival: kdl2 } };
const judgedV2: Dialect = { ...kdl2, version: { number: 2, rival: kdl1 } };

function editsToV1(bytes: Uint8Array): ByteEdit[] | undefined {
  if (isInvalid(bytes, true)) return undefined;
  const { edits, obstacles } = toV1(bytes);
  return obstacles.length > 0 ? undefined : edits;
}

const readBy = (dialect: Dialect, program: Program | undefined): Dialect =>
  program ? { ...dialect, program } : dialect;

/** The version with fewer faults. A tie goes to v2, except in the file of a program that reads v1. */
function closerVersion(bytes: Uint8Array, program: Program | undefined): Dialect {
  const v1 = program ? readBy(kdl1, program) : judgedV1;
  const v2 = readBy(judgedV2, program && { ...program, convert: editsToV1 });
  const [usual, other] = program ? [v1, v2] : [v2, v1];
  if (!isInvalid(bytes, usual === v2)) return usual;
  if (!isInvalid(bytes, other === v2)) return other;
  const inUsual = countFaults(bytes, usual === v2, ENOUGH_TO_JUDGE, () => true);
  return countFaults(bytes, other === v2, inUsual, () => true) < inUsual ? other : usual;
}

export const eitherKdl: DialectPicker = (bytes, path) => {
  const [marked, program] = [markedVersion(bytes), programOf(path)];
  return marked ? readBy(marked, program) : closerVersion(bytes, program);
};
eitherKdl.guess = (bytes, path) => {
  const program = programOf(path);
  return readBy(markedVersion(bytes) ?? (program ? kdl1 : kdl2), program);
};

/** For a file whose version is chosen. */
export const onlyKdl1: DialectPicker = (_, path) => readBy(kdl1, programOf(path));
