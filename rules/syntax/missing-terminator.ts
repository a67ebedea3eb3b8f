import type { Rule } from "../../src/lint/rule.js";
import { CLOSE_BRACE, skipBlanks } from "../../src/source/bytes.js";
import { replace } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { rewrite, safeFix } from "../shared/describing.js";

export const missingTerminator: Rule<Fault<"missing-terminator">> = {
  code: "S.4",
  name: "missing-terminator",
  subject: "missing-terminator",
  summary: "A value or a node does not end in `;`.",
  explanation:
    "In KEVS every value ends in `;`: in a list too, the last one too, and with no space after a string or a bracket. In KDL a node ends at a line end or a `;`, and v1 demands one of them even before `}`.",
  examples: { dialect: "kevs", bad: "ports = [80, 443];\n", good: "ports = [80; 443;];\n" },
  levels: { kevs: "error", kdl: "error" },
  describe(fault, file) {
    if (fault.cause === "space") {
      const edit = replace(fault, "");
      return {
        message: "the KEVS parser allows no space before this `;`",
        label: "the `;` must stand here",
        help: (line) => `write ${line}`,
        fix: safeFix("delete the space", edit),
      };
    }
    const repair = rewrite(
      "add `;`",
      [fault, ...(fault.more ?? [])].map((span) => replace(span, ";")),
    );
    if (fault.cause === "commas")
      return { message: "KEVS does not separate values with commas", label: "each value ends in `;`", ...repair };
    const label = "`;` belongs here";
    if (file.dialect.spelling.terminator) return { message: "this value does not end in `;`", label, ...repair };
    const isLast = file.bytes[skipBlanks(file.bytes, fault.start, file.bytes.length)] === CLOSE_BRACE;
    return {
      message: isLast ? "KDL v1 needs a `;` before `}`" : "this node goes on after its block",
      label,
      ...repair,
    };
  },
};
