import { startsWith } from "../../source/bytes.js";
import { layoutOf } from "../../syntax/layout/lines.js";

/** For VOLL too. All that follows the `=` is one token, so the only gap is the one before it. */
export const kvLayout = layoutOf({
  indent: "",
  gap: () => "none",
  isSpecialAtStart: (bytes, at) => startsWith(bytes, at, "#!"),
});
