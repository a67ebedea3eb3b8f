import type { Rule } from "../../src/lint/rule.js";
import type { Hazard } from "../../src/syntax/audit.js";
import { HAS_BACKSLASH } from "../../src/syntax/item.js";
import { headOf } from "../shared/describing.js";
import { findingHazards, inSingleQuotes } from "../shared/hazards.js";

export const windowsPath: Rule<Hazard> = {
  code: "L.30",
  name: "windows-path",
  summary: "The backslashes of a Windows path are taken for escapes.",
  explanation:
    "In double quotes `\\n` in `C:\\new` is a line break to most loaders, and phpdotenv refuses the whole file over an escape that it does not know. In single quotes a backslash is text.",
  examples: { dialect: "dotenv", bad: 'DIR="C:\\temp\\new"\n', good: "DIR='C:\\temp\\new'\n" },
  misreadings: { path: { does: "takes the backslashes of this path for escapes", label: "this was meant as text" } },
  levels: { dotenv: "warn" },
  isForUnknownLoaders: true,
  trigger: HAS_BACKSLASH,
  create: findingHazards(
    "path",
    ({ value }, file) => file.isOn("ambiguous-escape") && /\\[\\'"abftv]/.test(headOf(file, value, Infinity)),
  ),
  describe: (hazard, file) => ({
    message: "in double quotes, most loaders take the backslashes of this path for escapes",
    label: "this was meant as text",
    ...inSingleQuotes(hazard, file),
  }),
};
