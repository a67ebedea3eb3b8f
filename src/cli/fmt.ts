import { formatFile } from "../format/format.js";
import type { Rule } from "../lint/rule.js";
import type { FormatFlags } from "./flags.js";
import { runRewrite } from "./rewrite.js";

export const runFormat = (paths: readonly string[], flags: FormatFlags, rules: readonly Rule[]): Promise<number> =>
  runRewrite(paths, flags, rules, {
    participle: "reformatted",
    assumed: "kv",
    rewrite: (subject, setup) => formatFile(subject, flags.indent ?? setup.indent),
  });
