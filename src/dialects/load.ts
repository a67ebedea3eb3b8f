import type { DialectPicker } from "../syntax/dialect.js";
import type { DialectName } from "../syntax/names.js";
import { dotenv } from "./dotenv/index.js";
import { kv } from "./kv/index.js";
import { voll } from "./voll/index.js";

const AT_HAND: Partial<Record<DialectName, DialectPicker>> = { kv: () => kv, voll: () => voll, dotenv: () => dotenv };

/** The command loads the other parsers only when it meets such a file. */
export const loadDialect = async (name: DialectName): Promise<DialectPicker> =>
  AT_HAND[name] ?? (await import("./all.js")).DIALECTS[name];
