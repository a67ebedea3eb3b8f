import type { Layout } from "../syntax/layout/types.js";
import type { Family } from "../syntax/names.js";
import { dotenvLayout } from "./dotenv/layout.js";
import { ecfLayout } from "./ecf/layout.js";
import { kdlLayout } from "./kdl/layout.js";
import { kevsLayout } from "./kevs/layout.js";
import { kvLayout } from "./kv/layout.js";

/** These stand apart from the dialects, so that a check loads none of them. */
export const LAYOUTS: Record<Family, Layout> = {
  kv: kvLayout,
  voll: kvLayout,
  // A Compose file counts among the dotenv family.
  dotenv: (bytes, dialect, ...rest) => (dialect.isGuest ? undefined : dotenvLayout(bytes, dialect, ...rest)),
  ecf: ecfLayout,
  kevs: kevsLayout,
  kdl: kdlLayout,
};
