import type { Rule } from "../../src/lint/rule.js";
import { SEMICOLON } from "../../src/source/bytes.js";
import { insert, spanAt } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { withCommentOut } from "../shared/describing.js";

export const unclosedBlock: Rule<Fault<"unclosed-block">> = {
  code: "S.5",
  name: "unclosed-block",
  subject: "unclosed-block",
  summary: "A brace, a bracket or a block comment is never closed.",
  explanation:
    "When a `}` is lost, each later one closes the wrong block, and a parser notices only at the end of the file. The error stands at the block that the indentation says was left open, with a second label where it seems to end.",
  examples: {
    dialect: "kdl",
    bad: "server {\n    tls {\n        port 443\n    workers 4\n}\n",
    good: "server {\n    tls {\n        port 443\n    }\n    workers 4\n}\n",
  },
  levels: { ecf: "error", kevs: "error", kdl: "error" },
  describe(fault, file) {
    const { closer, at } = fault;
    if (closer === "##" || closer === "*/") {
      const help =
        closer === "##"
          ? "end it with a line that holds only `##`"
          : "end it with `*/`; comments nest, so each `/*` inside needs its own, and a path with `/*` in it needs quotes";
      return withCommentOut(fault, file, { message: "this comment is never closed", label: "it opens here", help });
    }
    const description = { message: `this ${file.quote(fault)} is never closed`, label: "the block opens here" };
    if (at === undefined) return { ...description, help: `add \`${closer}\` where the block ends` };
    const isBeforeEnd = file.bytes[at] === SEMICOLON;
    const text = isBeforeEnd ? closer : closer + file.dialect.spelling.terminator;
    const isInline = isBeforeEnd || (file.source.lineAt(at) === file.source.lineAt(fault.start) && at > fault.end);
    return {
      ...description,
      labels: [{ ...spanAt(at), message: "the indentation suggests that it ends here" }],
      help: isInline
        ? `write ${file.fixedLine([insert(at, isBeforeEnd ? text : ` ${text}`)])}`
        : `add a line with \`${text}\` after line ${file.source.lineAt(at)}`,
    };
  },
};
