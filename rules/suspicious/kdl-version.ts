import type { Rule } from "../../src/lint/rule.js";
import { survey } from "../shared/versions.js";

export const kdlVersion: Rule = {
  code: "L.28",
  name: "kdl-version",
  summary: "A file in the folder of niri or zellij is KDL v2.",
  explanation:
    "Both programs read KDL v1, where `#null` and bare words are errors. The rule looks at files in a folder named after either, or one level below it, unless their version is marked or configured. One warning is given for the file.",
  examples: { dialect: "kdl", path: "niri/config.kdl", bad: "screenshot-path #null\n", good: "screenshot-path null\n" },
  levels: { kdl: "warn" },
  create: ({ bytes, dialect: { version } }, report) =>
    version?.program === undefined
      ? undefined
      : {
          end() {
            const { firstSpelling, first } = survey(bytes, version.rival!);
            const { start, end } = (firstSpelling ?? first)!;
            report({ start, end });
          },
        },
  describe: (_, { dialect }) => ({
    message: `this file is KDL v2, and ${dialect.version?.program} reads KDL v1`,
    label: "v1 rejects this",
    help: "use v1 throughout: `true`, `false` and `null` with no `#`, and all text in quotes; `--dialect kdl1` shows each place",
  }),
};
