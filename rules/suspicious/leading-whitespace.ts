import type { Rule } from "../../src/lint/rule.js";
import { HASH, skipBlanks, trimBlanks } from "../../src/source/bytes.js";
import { replace } from "../../src/source/span.js";
import { PADDED } from "../../src/syntax/item.js";
import { rewrite } from "../shared/describing.js";
import { endBeforeCr, findComment } from "../shared/values.js";

export const leadingWhitespace: Rule = {
  code: "L.2",
  name: "leading-whitespace",
  summary: "A value starts with a space or a tab.",
  explanation:
    "Everything after `=` is the value, so `PORT = 80` gives the three characters ` 80`. Blanks before `=` are harmless. `key = value` is VOLL's usual style, so the rule is off there.",
  examples: { dialect: "kv", bad: "PORT= 8080\n", good: "PORT=8080\n" },
  levels: { kv: "warn", voll: "off" },
  trigger: PADDED,
  create: ({ bytes }, report) => ({
    pair(item) {
      const valueEnd = endBeforeCr(bytes, item);
      const end = skipBlanks(bytes, item.valueStart, valueEnd);
      // A value of blanks alone is left to `trailing-whitespace`, and one of a comment alone to `inline-comment`.
      const isComment = bytes[end] === HASH && findComment(bytes, item.valueStart, valueEnd) === end;
      if (end > item.valueStart && end < valueEnd && !isComment) report({ start: item.valueStart, end });
    },
  }),
  describe(span, file) {
    const { start } = file.source.lineAround(span.start);
    const operator = span.start - 1;
    const edits = [replace({ start: trimBlanks(file.bytes, start, operator), end: operator }, ""), replace(span, "")];
    return {
      message: "this value starts with white space",
      label: "this is part of the value",
      ...rewrite(
        "trim the value",
        edits.filter((edit) => edit.start < edit.end),
      ),
    };
  },
};
