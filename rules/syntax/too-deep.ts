import type { Rule } from "../../src/lint/rule.js";
import { type Fault, MAX_DEPTH } from "../../src/syntax/fault.js";

export const tooDeep: Rule<Fault<"too-deep">> = {
  code: "S.8",
  name: "too-deep",
  subject: "too-deep",
  summary: `Blocks are nested more than ${MAX_DEPTH} deep.`,
  explanation:
    "Nesting this deep overflows the stack of many parsers, and usually means that a generator left out its closing brackets. The rest of the file is not checked.",
  examples: { dialect: "kevs", bad: `list = ${"[".repeat(MAX_DEPTH + 1)}\n`, good: "list = [[1;];];\n" },
  levels: { kevs: "error", kdl: "error" },
  describe: () => ({
    message: `blocks are nested more than ${MAX_DEPTH} deep`,
    label: "checking stops here",
    help: "close the blocks before this one, or flatten the data",
  }),
};
