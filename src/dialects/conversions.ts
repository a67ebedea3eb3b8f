import type { Dialect } from "../syntax/dialect.js";
import { kdl1, kdl2 } from "./kdl/index.js";
import { programOf } from "./kdl/programs.js";
import type { Changes } from "./kdl/respelling.js";
import { toV1 } from "./kdl/to-v1.js";
import { toV2 } from "./kdl/to-v2.js";

export interface Conversion {
  dialect: Dialect;
  /** Takes a valid file of the other version. */
  convert(bytes: Uint8Array): Changes;
  /** A program that a file's folder or name points to, and that cannot read this version. */
  findOpponent?(path: string): string | undefined;
}

export type Target = "kdl1" | "kdl2";

/** By the version to write. */
export const CONVERSIONS: Record<Target, Conversion> = {
  kdl1: { dialect: kdl1, convert: toV1 },
  kdl2: { dialect: kdl2, convert: toV2, findOpponent: (path) => programOf(path)?.name },
};
