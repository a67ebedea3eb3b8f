import { SLASH } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import { layoutOf } from "../../syntax/layout/lines.js";

export const kdlLayout = layoutOf({
  indent: "    ",
  gap(before, after, bytes, afterStart) {
    if (after === "comment" && bytes[afterStart + 1] === SLASH) return "space";
    if (before === "comment" || after === "comment" || before === "slashdash") return "optional";
    if (after === "continuation") return "space";
    if (before === "open" && after === "close") return "optional";
    const isInEntry = before === "parenthesis" || before === "type" || before === "operator" || after === "operator";
    return isInEntry || after === "terminator" ? "none" : "space";
  },
  isSpecialAtStart: (bytes, at) => /^\/-\s*kdl-version\s/.test(byteString(bytes, at, at + 200)),
});
