import { isBlank, startsWith } from "../../source/bytes.js";
import { layoutOf } from "../../syntax/layout/lines.js";

/** For VOLL too. All that follows the `=` is one token, so the only gap is the one before it. */
export const kvLayout = layoutOf({
  indent: "",
  gap(_, after, bytes, start) {
    if (after !== "operator") return "none";
    // The blank after the `=` of `a = 1` has to stay, so the one before it stays too.
    return isBlank(bytes[start + 1]) ? "optional" : "tight";
  },
  isSpecialAtStart: (bytes, at) => startsWith(bytes, at, "#!"),
});
