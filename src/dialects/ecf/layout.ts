import { layoutOf } from "../../syntax/layout/lines.js";

export const ecfLayout = layoutOf({ indent: "", gap: (_, after) => (after === "operator" ? "tight" : "space") });
