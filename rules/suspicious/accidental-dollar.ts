import type { Rule } from "../../src/lint/rule.js";
import type { Hazard } from "../../src/syntax/audit.js";
import { HAS_DOLLAR } from "../../src/syntax/item.js";
import { accidentalDollarInCompose } from "../compose/accidental-dollar.js";
import { findingHazards, inSingleQuotes } from "../shared/hazards.js";

export const accidentalDollar: Rule<Hazard> = {
  code: "L.29",
  name: "accidental-dollar",
  summary: "A `$` that is text is taken for a variable.",
  explanation:
    "Most loaders expand `$name`, also in double quotes, so a generated password or a bcrypt hash loses a part in silence. Single quotes protect it in most; Next.js, Vite, Bun and dotenv-expand need `\\$` even there. Where no loader is known, only passwords and hashes are looked at.",
  examples: { dialect: "dotenv", bad: 'PASSWORD="kite42$moss"\n', good: "PASSWORD='kite42$moss'\n" },
  misreadings: {
    dollar: { does: "takes this `$` for a variable", label: "this was meant as text" },
    "escaped-dollar": { does: "has no such escape for a `$`", label: "this was meant as one `$`" },
  },
  compose: accidentalDollarInCompose,
  levels: { dotenv: "warn" },
  isForUnknownLoaders: true,
  trigger: HAS_DOLLAR,
  create: findingHazards("dollar"),
  describe: (hazard, file) => ({
    message: "most loaders take this `$` for a variable, so they lose part of the value",
    label: "this was meant as text",
    ...inSingleQuotes(hazard, file, "Next.js, Vite and Bun need `\\$`; for the others,"),
  }),
};
