import type { Rule } from "../../src/lint/rule.js";
import type { Fault } from "../../src/syntax/fault.js";
import type { Family } from "../../src/syntax/names.js";
import { repeatVisitor } from "../../src/syntax/repeats.js";
import { withCommentOut } from "../shared/describing.js";

const WINNER: Record<Family, string> = {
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
  subject: "duplicate-key",
  summary: "A key is set more than once.",
  explanation:
    "One of the two values is ignored, so a change to it has no effect. In ECF and KEVS a repeated key is a syntax error. In KDL the rule covers the properties of one node; repeated nodes are normal. In VOLL overriding is intended, so the rule is off.",
  examples: { dialect: "kv", bad: "PORT=80\nPORT=8080\n", good: "PORT=8080\n" },
  levels: { kv: "warn", voll: "off", dotenv: "warn", ecf: "error", kevs: "error", kdl: "warn" },
  dotenvLinter: ["DuplicatedKey"],
  create: ({ bytes, dialect }, report) => repeatVisitor(bytes, dialect, report),
  describe: (fault, file) =>
    withCommentOut(fault, file, {
      message: `${file.quote(fault)} is set more than once`,
      label: "set again here",
      labels: [{ ...fault.first, message: "first set here" }],
      help: `${WINNER[file.dialect.family]}; delete or rename one of the two`,
    }),
};
