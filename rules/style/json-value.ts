import type { Rule } from "../../src/lint/rule.js";
import { skipBlanks, trimBlanks } from "../../src/source/bytes.js";
import { isJson } from "../../src/source/json.js";
import { remove } from "../../src/source/span.js";
import { decode } from "../../src/source/utf8.js";
import { headOf, rewrite } from "../shared/describing.js";
import { endBeforeCr } from "../shared/values.js";

export const jsonValue: Rule = {
  code: "L.15",
  name: "json-value",
  summary: "A VOLL value is not JSON.",
  explanation:
    "For programs that read VOLL values as JSON. The specification then demands strict JSON, with no white space around the value.",
  examples: { dialect: "voll", bad: "title=Hello\n", good: 'title="Hello"\n' },
  levels: { voll: "off" },
  create: ({ bytes }, report) => ({
    pair(item) {
      const end = endBeforeCr(bytes, item);
      if (!isJson(decode(bytes, item.valueStart, end))) report({ start: item.valueStart, end });
    },
  }),
  describe(value, file) {
    const end = trimBlanks(file.bytes, value.start, value.end);
    const start = skipBlanks(file.bytes, value.start, end);
    const trims = [remove(value.start, start), remove(end, value.end)];
    const message = "this value is not JSON";
    if (isJson(decode(file.bytes, start, end))) {
      return {
        message,
        label: "there is white space around it",
        ...rewrite(
          "trim the value",
          trims.filter((edit) => edit.start < edit.end),
        ),
      };
    }
    const label = "not a string, number, `true`, `false`, `null`, array or object";
    if (/["\\\0-\x1f]|^[[{]/.test(headOf(file, { start, end }, Infinity))) {
      return { message, label, help: 'write strict JSON: strings in double quotes, with `\\"` and `\\\\` inside' };
    }
    return {
      message,
      label,
      ...rewrite(
        "put the value in quotes",
        trims.map((edit) => ({ ...edit, text: '"' })),
      ),
    };
  },
};
