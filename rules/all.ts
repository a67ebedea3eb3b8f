import type { Rule } from "../src/lint/rule.js";
import * as index from "./index.js";

/** The errors of Kv's Appendix B, further syntax errors, and lints. */
const KINDS = "BSL";

const rank = ({ code }: Rule): number => KINDS.indexOf(code[0]!) * 1000 + Number(code.slice(2));

/** In the order of their codes. */
export const RULES: readonly Rule[] = Object.values<Rule>(index).sort((a, b) => rank(a) - rank(b));
