import type { Grammar } from "./dialect.js";
import { dotenv } from "./dotenv.js";
import { ecf } from "./ecf.js";
import { eitherKdl, kdl1, kdl2 } from "./kdl/index.js";
import { kevs } from "./kevs/index.js";
import { kv, voll } from "./kv.js";
import type { DialectName } from "./names.js";

export const GRAMMARS: Record<DialectName, Grammar> = {
  kv: () => kv,
  voll: () => voll,
  dotenv: () => dotenv,
  ecf: () => ecf,
  kevs: () => kevs,
  kdl: eitherKdl,
  kdl1: () => kdl1,
  kdl2: () => kdl2,
};
