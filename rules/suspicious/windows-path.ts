import type { Rule } from "../../src/lint/rule.js";

export const windowsPath: Rule = {
  code: "L.30",
  name: "windows-path",
  summary: "The backslashes of a Windows path are taken for escapes.",
  explanation:
    "In double quotes `\\n` in `C:\\new` is a line break to most loaders, and some refuse the whole file over an escape that they do not know. In single quotes a backslash is text.",
  examples: { dialect: "dotenv", bad: 'DIR="C:\\temp\\new"\n', good: "DIR='C:\\temp\\new'\n" },
  misreadings: {
    path: { does: "takes the backslashes of this path for escapes", label: "this was meant as text" },
  },
  levels: { dotenv: "warn" },
};
