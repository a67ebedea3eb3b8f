import type { Rule } from "../../src/lint/rule.js";
import { remove } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, rewrite } from "../shared/describing.js";

export const invalidEscape: Rule<Fault<"invalid-escape">> = {
  code: "S.2",
  name: "invalid-escape",
  subject: "invalid-escape",
  summary: "A backslash in a string starts no known escape.",
  explanation:
    "In the quoted strings of KEVS and KDL a backslash always starts an escape, so a Windows path or a regular expression needs doubled backslashes or a raw string. A Unicode escape must name a real character: no surrogate, and nothing above U+10FFFF. One error is given for a string.",
  examples: { dialect: "kevs", bad: 'path = "C:\\Work";\n', good: "path = `C:\\Work`;\n" },
  levels: { kevs: "error", kdl: "error" },
  describe(fault, file) {
    const { spelling, title } = file.dialect;
    const text = headOf(file, fault);
    const message = `${file.isMasked(fault) ? "this" : file.quote(fault)} is not an escape in ${title}`;
    if (text === "\\/" || text === "\\'") {
      return {
        message,
        label: "this character needs no backslash",
        ...rewrite("delete the backslash", [remove(fault.start, fault.start + 1)]),
      };
    }
    const [open, close] = spelling.rawQuotes!;
    const raw = open === "`" ? "a raw string in backticks" : `a raw string, \`${open}...${close}\``;
    const literal = `for a real backslash write \`\\\\\`, or use ${raw}`;
    if (!/^\\u[{\da-f]/i.test(text)) return { message, label: "a backslash starts an escape", help: literal };
    return {
      message,
      label: "this names no character",
      help: `write ${spelling.unicodeEscape}, up to 10FFFF and outside D800 to DFFF; ${literal}`,
    };
  },
};
