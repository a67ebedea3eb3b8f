import type { Rule } from "../../src/lint/rule.js";
import { skipBlanks } from "../../src/source/bytes.js";
import { remove, type Span } from "../../src/source/span.js";
import { PADDED } from "../../src/syntax/item.js";
import { quotesForShell, safeFix, unsafeFix } from "../shared/describing.js";

export const spaceAroundOperator: Rule<Span & { operator: number }> = {
  code: "L.13",
  name: "space-around-operator",
  summary: "There are blanks around `=`.",
  explanation:
    "dotenv loaders ignore them, but a shell that sources the file runs the key or the value as a command, so the rule is on for dotenv. In Kv and VOLL it is a matter of taste and covers only the blanks before `=`: those after it belong to the value, and to `leading-whitespace`.",
  examples: { dialect: "dotenv", bad: "PORT = 8080\n", good: "PORT=8080\n" },
  misreadings: { padding: { does: "allows no blanks around `=`", label: "there is white space here" } },
  levels: { kv: "off", voll: "off", dotenv: "warn" },
  dotenvLinter: ["SpaceCharacter"],
  trigger: PADDED,
  create: (_, report) => ({
    pair({ keyEnd, operator, valueStart, valueEnd }) {
      const end = valueEnd > valueStart ? valueStart : operator + 1;
      if (keyEnd < operator) report({ start: keyEnd, end: end > operator + 1 ? end : operator, operator });
      else if (end > operator + 1) report({ start: operator + 1, end, operator });
    },
  }),
  describe({ start, end, operator }, file) {
    const edits = [remove(start, operator), remove(operator + 1, end)].filter((edit) => edit.start < edit.end);
    const hasLoaders = file.dialect.loaders !== undefined;
    const effect = hasLoaders ? "npm dotenv, Node and python-dotenv read this line, but a shell fails on it; " : "";
    const quotes = quotesForShell(file, skipBlanks(file.bytes, operator + 1, file.bytes.length));
    return {
      message: `there is white space ${edits.length === 2 ? "around" : start < operator ? "before" : "after"} \`=\``,
      label: hasLoaders ? "a shell ends the assignment here" : "this is not needed",
      help: (line) => `${effect}write ${line}`,
      fix:
        quotes.length === 0
          ? safeFix("remove the white space", ...edits)
          : unsafeFix("remove the white space, and put the value in quotes", ...edits, ...quotes),
    };
  },
};
