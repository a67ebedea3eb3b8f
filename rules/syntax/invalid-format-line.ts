import type { Rule } from "../../src/lint/rule.js";
import { lineEndOf } from "../../src/source/bytes.js";
import { insert, remove, replace, spanAt } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, unsafeFix } from "../shared/describing.js";

export const invalidFormatLine: Rule<Fault<"invalid-format-line">> = {
  code: "S.7",
  name: "invalid-format-line",
  subject: "invalid-format-line",
  summary: "An ECF file does not start with `format N`.",
  explanation:
    "The first line gives the version of the file's data, from which a program knows how to upgrade it. Nothing may come before it, not even a comment. The reference parser never reads line 1 as a setting.",
  examples: { dialect: "ecf", bad: "port: 8080\n", good: "format 1\nport: 8080\n" },
  levels: { ecf: "error" },
  describe(fault, file) {
    const { source, bytes } = file;
    const line = `format ${/\d+/.exec(headOf(file, fault))?.[0] ?? 1}`;
    const atTop = insert(source.line(1).start, line + lineEndOf(bytes));
    if (fault.cause === "missing") {
      return {
        message: "this file has no format line",
        label: "an ECF file starts with one",
        help: "add `format 1` as the first line, with the number that your program expects",
        fix: unsafeFix("add `format 1`", atTop),
      };
    }
    const comment = /^(format \d+)([ \t]*)#/.exec(headOf(file, fault));
    if (comment) {
      return {
        message: "a comment cannot follow the format number",
        label: "this line holds only `format` and a number",
        help: "move the comment to the next line",
        fix: unsafeFix(
          "move the comment to the next line",
          replace(spanAt(fault.start + comment[1]!.length, comment[2]!.length), lineEndOf(bytes)),
        ),
      };
    }
    if (fault.cause === "malformed") {
      return {
        message: "this is not a valid format line",
        label: "expected `format`, one space and a whole number",
        help: `write \`${line}\``,
        fix: unsafeFix(`write \`${line}\``, replace(fault, line)),
      };
    }
    const number = source.lineAt(fault.start);
    return {
      message: "the format line is not the first line",
      label: "not even a comment or a blank line may come before it",
      help: "move it to the top of the file",
      fix: unsafeFix(
        "move the format line to the top",
        atTop,
        remove(source.lineStart(number), source.lineStart(number + 1)),
      ),
    };
  },
};
