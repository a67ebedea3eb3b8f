import type { Rule } from "../../src/lint/rule.js";
import { trimBlanks } from "../../src/source/bytes.js";
import { replace } from "../../src/source/span.js";
import { ENDS_BLANK } from "../../src/syntax/item.js";
import { unsafeFix } from "../shared/describing.js";
import { endBeforeCr } from "../shared/values.js";

export const trailingWhitespace: Rule = {
  code: "L.3",
  name: "trailing-whitespace",
  summary: "A value ends with a space or a tab.",
  explanation:
    "Kv and VOLL keep a value up to the line end, so a space that no editor shows becomes part of a host name or a password.",
  examples: { dialect: "kv", bad: "HOST=localhost \n", good: "HOST=localhost\n" },
  misreadings: { trailing: { does: "does not trim the end of the line", label: "white space" } },
  levels: { kv: "warn", voll: "warn" },
  trigger: ENDS_BLANK,
  create: ({ bytes }, report) => ({
    pair(item) {
      const end = endBeforeCr(bytes, item);
      const start = trimBlanks(bytes, item.valueStart, end);
      if (start < end) report({ start, end });
    },
  }),
  describe: (span) => ({
    message: "this value ends with white space",
    label: "this is part of the value",
    help: (line) => `delete it, so that the line ends at ${line}`,
    fix: unsafeFix("trim the value", replace(span, "")),
  }),
};
