import type { Rule } from "../../src/lint/rule.js";
import { startOfNextLine } from "../../src/source/bytes.js";
import { remove, type Span } from "../../src/source/span.js";
import { safeFix } from "../shared/describing.js";
import { inFlatDialects } from "../shared/levels.js";

export const extraBlankLine: Rule<Span & { max: number }> = {
  code: "L.12",
  name: "extra-blank-line",
  summary: "There are several blank lines in a row.",
  explanation: "One blank line is enough to set groups of keys apart.",
  examples: { dialect: "kv", bad: "HOST=db\n\n\nPORT=80\n", good: "HOST=db\n\nPORT=80\n" },
  levels: inFlatDialects("off"),
  options: {
    max: { values: /^[1-9]\d{0,5}$/, summary: "the number of blank lines allowed in a row, from 1; the default is 1" },
  },
  dotenvLinter: ["ExtraBlankLine"],
  create({ bytes }, report, options) {
    const max = Number(options.max ?? 1);
    let count = 0;
    let next = -1;
    let extraStart = 0;
    let extraEnd = 0;
    const endRun = (): void => {
      if (count > max) report({ start: extraStart, end: extraEnd, max });
      count = 0;
    };
    return {
      blank(start, end) {
        if (start !== next) endRun();
        if (count++ === max) extraStart = start;
        extraEnd = end;
        next = startOfNextLine(bytes, end);
      },
      end: endRun,
    };
  },
  describe: ({ start, end, max }, { bytes }) => ({
    message: "there are too many blank lines in a row",
    label: `${max === 1 ? "one is" : `${max} are`} enough`,
    help: "delete the extra ones",
    fix: safeFix("delete the extra blank lines", remove(start, startOfNextLine(bytes, end))),
  }),
};
