import type { Description, LintFile, Rule } from "../../src/lint/rule.js";
import { insert, spanAt } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, rewrite, withCommentOut } from "../shared/describing.js";
import { withVersionDoubt } from "../shared/versions.js";

type Invalid = Fault<"invalid-multiline-string">;

function describe(fault: Invalid, file: LintFile): Description {
  const second = (message: string): Description["labels"] => (fault.other ? [{ ...fault.other, message }] : []);
  switch (fault.cause) {
    case "empty":
      return {
        message: "this multi-line string has no lines",
        label: "a lone quote starts one",
        ...rewrite(
          "make it an empty string",
          [insert(fault.end, '"')],
          'start each of its lines with `"`; for an empty string,',
        ),
      };
    case "line-prefix":
      return {
        message: 'each line of a multi-line string starts with `"`',
        label: "this one does not",
        labels: second("the string opens here"),
        ...rewrite('start the line with `"`', [insert(fault.start, '"')]),
      };
    case "opening-line":
      if (/^[ \t]+[\r\n]/.test(headOf(file, spanAt(fault.end, 100)))) {
        return {
          message: 'white space follows `"""`',
          label: "the line must end right after this",
          help: "delete the blanks at the end of the line",
        };
      }
      return {
        message: 'text follows `"""` on the same line',
        label: "a line end must follow",
        help: 'start the text on the next line, or use single `"` for one line',
      };
    case "closing-line":
      return {
        message: 'text comes before the closing `"""`',
        label: "only white space may precede this",
        help: 'move the `"""` to a line of its own',
      };
    case "indent":
      return {
        message: "this line is indented less than the string's closing quotes, or with other characters",
        label: "its indentation",
        labels: second("every line must start with this white space"),
        help: 'indent the line like the closing `"""`, or move those to the left',
      };
    case "needs-triple":
      return {
        message: "this string runs over several lines",
        label: "one quote opens a string of one line",
        labels: second("it closes here"),
        help: 'open and close it with `"""`, with a line break after the first and before the last',
      };
    case "not-in-v1":
      return {
        message: 'KDL v1 has no `"""` strings',
        label: "the form of v2",
        help: 'use one `"` at each end: a v1 string may span lines',
      };
  }
}

export const invalidMultilineString: Rule<Invalid> = {
  code: "S.9",
  name: "invalid-multiline-string",
  subject: "invalid-multiline-string",
  summary: "A string over several lines is not laid out as its format demands.",
  explanation:
    'In KDL v2 such a string starts after `"""` and a line end. It closes with `"""` on a line of its own, whose indentation every line must share. In ECF a lone `"` opens it, and each of its lines starts with `"`.',
  examples: { dialect: "kdl2", bad: 'motd """\nHello\n    """\n', good: 'motd """\n    Hello\n    """\n' },
  levels: { ecf: "error", kdl: "error" },
  describe: (fault, file) => withCommentOut(fault, file, withVersionDoubt(fault, file, describe(fault, file))),
};
