import { remove, replace } from "../../../src/source/span.js";
import { headOf, rewrite } from "../../shared/describing.js";
import {
  describeNearNumber,
  describePoint,
  describeSeparators,
  describeText,
  notAValue,
  respell,
  type ValueDescriber,
} from "./shared.js";

export const ECF_VALUES: ValueDescriber = {
  number(value, file) {
    if (/^\+\d+(?:\.\d+)?$/.test(headOf(file, value)))
      return respell(value, file, "a number takes no `+`", remove(value.start, value.start + 1));
    return describeSeparators(value, file) ?? describePoint(value, file) ?? describeNearNumber(value, file);
  },

  unquoted(value, file) {
    const text = headOf(file, value);
    const message = notAValue(value, file);
    if (/^(?:null|nil|none)$/i.test(text))
      return { message, label: "ECF calls this `empty`", ...rewrite("write `empty`", [replace(value, "empty")]) };
    if (!/^(?:-?[\d.]+|true|false|empty)[;,]$/i.test(text)) return describeText(value, file);
    return {
      message,
      label: "nothing follows a value",
      ...rewrite("delete the last character", [remove(value.end - 1, value.end)]),
    };
  },
};
