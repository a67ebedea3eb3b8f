import type { Rule } from "../../src/lint/rule.js";
import { insert } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, withCommentOut } from "../shared/describing.js";
import { describeForeignLine } from "../shared/foreign-lines.js";
import { inEveryDialect, specUrl } from "../shared/levels.js";

export const emptyKey: Rule<Fault<"empty-key">> = {
  code: "B.4",
  name: "empty-key",
  subject: "empty-key",
  url: specUrl("empty_key_error"),
  summary: "An entry has no key.",
  explanation:
    "Nothing but blanks stands before the operator, so the value has no name. A script that writes `$NAME=$VALUE` with an unset name does this, and so does the `=======` line of a merge conflict.",
  examples: { dialect: "kv", bad: "=8080\n", good: "PORT=8080\n" },
  levels: inEveryDialect("error"),
  describe(fault, file) {
    const line = { start: fault.start, end: file.source.lineAround(fault.start).end };
    const isRuler = /^={3,}/.test(headOf(file, line));
    const description = describeForeignLine(file, line) ?? {
      message: "this entry has no key",
      label: `nothing stands before ${file.quote(fault)}`,
      help: isRuler
        ? `if this line is decoration, put \`${file.dialect.spelling.commentMarker}\` before it`
        : `name the value, as in ${file.fixedLine([insert(fault.start, "NAME")])}, or delete the line`,
    };
    return withCommentOut(fault, file, description);
  },
};
