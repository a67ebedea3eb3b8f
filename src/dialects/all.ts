import { dotenv } from "../loaders/dialect.js";
import type { DialectPicker } from "../syntax/dialect.js";
import type { DialectName } from "../syntax/names.js";
import { ecf } from "./ecf/index.js";
import { eitherKdl, kdl2, onlyKdl1 } from "./kdl/index.js";
import { kevs } from "./kevs/index.js";
import { kv } from "./kv/index.js";
import { voll } from "./voll/index.js";

export const DIALECTS: Record<DialectName, DialectPicker> = {
  kv: () => kv,
  voll: () => voll,
  dotenv: () => dotenv,
  ecf: () => ecf,
  kevs: () => kevs,
  kdl: eitherKdl,
  kdl1: onlyKdl1,
  kdl2: () => kdl2,
};
