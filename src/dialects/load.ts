import type { DialectPicker } from "../syntax/dialect.js";
import type { DialectName } from "../syntax/names.js";
import { dotenv } from "./dotenv/parser.js";
import { kv, voll } from "./kv/parser.js";

/** The command loads the ECF, KEVS and KDL parsers only when it meets such a file. */
export async function loadDialect(name: DialectName): Promise<DialectPicker> {
  if (name === "kv") return () => kv;
  if (name === "voll") return () => voll;
  if (name === "dotenv") return () => dotenv;
  return (await import("./all.js")).DIALECTS[name];
}
