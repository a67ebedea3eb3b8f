import type { LintFile, Rule } from "../../src/lint/rule.js";
import { COLON } from "../../src/source/bytes.js";
import { remove, type Span } from "../../src/source/span.js";
import { headOf, unsafeFix } from "../shared/describing.js";

/** Whether lines are indented below a name that stands alone, as YAML nests them. */
function leadsIndentedLines(file: LintFile, name: Span): boolean {
  const indent = name.start - file.source.lineAround(name.start).start;
  const rest = headOf(file, { start: name.end, end: file.bytes.length }, 1000);
  const below = /^(?:[ \t]*(?:(?:\/\/|#[ \t]).*)?\r?\n)+([ \t]*)[^\s}]/.exec(rest);
  return below !== null && below[1]!.length > indent;
}

export const yamlColon: Rule = {
  code: "L.43",
  name: "yaml-colon",
  summary: "The name of a KDL node ends in a colon, as a key does in YAML.",
  explanation:
    "KDL takes the colon for part of the name, so the file is valid, but a program that looks for `bg` does not find `bg:`. A name in quotes is left alone.",
  examples: { dialect: "kdl", bad: 'bg: "#202030"\n', good: 'bg "#202030"\n' },
  levels: { kdl: "warn" },
  create: ({ bytes }, report) => ({
    open({ keyStart: start, keyEnd: end }) {
      if (bytes[end - 1] === COLON && end - start > 1 && bytes[end - 2] !== COLON) report({ start, end });
    },
  }),
  describe(name, file) {
    const description = {
      message: `this node is named ${file.quote(name)}, with the colon`,
      label: "a key as in YAML",
    };
    if (leadsIndentedLines(file, name))
      return { ...description, help: "drop the colon, and put the lines below it between `{` and `}`" };
    const edit = remove(name.end - 1, name.end);
    const help = `KDL needs only a space after a name; drop the colon and write ${file.quote(name, [edit])}`;
    return { ...description, help, fix: unsafeFix("drop the colon", edit) };
  },
};
