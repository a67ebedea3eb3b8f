import type { Rule } from "../../src/lint/rule.js";
import type { Fault } from "../../src/syntax/fault.js";
import { scoped } from "../../src/syntax/key-table.js";
import { RepeatFinder } from "../../src/syntax/repeats.js";
import { withCommentOut } from "../shared/describing.js";

const WINNER = {
  kv: "which one counts is up to the program",
  voll: "the last one counts",
  dotenv: "the last one counts",
  ecf: "the first one counts",
  kevs: "a key is unique in its table",
  kdl: "the last one counts",
};

export const duplicateKey: Rule<Fault<"duplicate-key">> = {
  code: "L.1",
  name: "duplicate-key",
  summary: "A key is set more than once.",
  explanation:
    "One of the two values is ignored, so a change to it has no effect. In ECF and KEVS a repeated key is a syntax error. In KDL the rule covers the properties of one node; repeated nodes are normal. In VOLL overriding is intended, so the rule is off.",
  examples: { dialect: "kv", bad: "PORT=80\nPORT=8080\n", good: "PORT=8080\n" },
  levels: { kv: "warn", voll: "off", dotenv: "warn", ecf: "error", kevs: "error", kdl: "warn" },
  fixes: "unsafe",
  dotenvLinter: ["DuplicatedKey"],
  create({ bytes, dialect }, report) {
    // Their parsers report it, since it is part of their syntax.
    if (dialect.family === "ecf" || dialect.family === "kevs") return undefined;
    const repeats = new RepeatFinder(bytes, dialect, report);
    let node = 0;
    return {
      open: () => node++,
      pair({ keyHash, keyStart, keyEnd }) {
        if (keyStart !== -1) repeats.add(scoped(keyHash, node), keyStart, keyEnd);
      },
      end: () => repeats.finish(),
    };
  },
  describe: (fault, file) =>
    withCommentOut(fault, file, {
      message: `${file.quote(fault)} is set more than once`,
      label: "set again here",
      labels: [{ ...fault.first, message: "first set here" }],
      help: `${WINNER[file.dialect.family]}; delete or rename one of the two`,
    }),
};
