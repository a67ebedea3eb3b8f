import type { Grammar } from "./dialect.js";
import { dotenv } from "./dotenv.js";
import { kv, voll } from "./kv.js";
import type { DialectName } from "./names.js";

/** The command loads the ECF, KEVS and KDL parsers only when it meets such a file. */
export async function loadGrammar(name: DialectName): Promise<Grammar> {
  if (name === "kv") return () => kv;
  if (name === "voll") return () => voll;
  if (name === "dotenv") return () => dotenv;
  return (await import("./all.js")).GRAMMARS[name];
}
