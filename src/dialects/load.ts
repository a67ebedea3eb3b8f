import type { DialectPicker } from "../syntax/dialect.js";
import type { DialectName } from "../syntax/names.js";
import { kv } from "./kv/index.js";
import { voll } from "./voll/index.js";

const AT_HAND: Partial<Record<DialectName, DialectPicker>> = { kv: () => kv, voll: () => voll };

/** The command loads the other parsers only when it meets such a file. */
export async function loadDialect(name: DialectName): Promise<DialectPicker> {
  if (name !== "dotenv") return AT_HAND[name] ?? (await import("./all.js")).DIALECTS[name];
  const { dotenv } = await import("../loaders/dialect.js");
  return () => dotenv;
}
