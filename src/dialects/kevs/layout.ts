import { layoutOf } from "../../syntax/layout/lines.js";

export const kevsLayout = layoutOf({
  indent: "  ",
  gap(before, after) {
    if (after === "comment") return "space";
    if (after === "terminator" || (before === "open" && after === "close")) return "none";
    return before === "open" || after === "close" ? "optional" : "space";
  },
});
