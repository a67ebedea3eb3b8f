import type { Rule } from "../../src/lint/rule.js";
import { bomLength } from "../../src/source/bytes.js";
import { remove } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { safeFix } from "../shared/describing.js";
import { specUrl } from "../shared/levels.js";

export const bom: Rule<Fault<"bom">> = {
  code: "B.1",
  name: "bom",
  subject: "bom",
  url: specUrl("bom_error"),
  summary: "The file starts with a byte order mark.",
  explanation:
    "Some Windows editors put three invisible bytes (EF BB BF) before the text. A program that does not expect them takes them for part of the first key, so that key seems to be missing. Kv forbids the mark, and the ECF and KEVS parsers fail on it. VOLL discourages it. KDL allows it.",
  examples: { dialect: "kv", bad: "\ufeffPORT=8080\n", good: "PORT=8080\n" },
  levels: { kv: "error", voll: "warn", dotenv: "warn", ecf: "error", kevs: "error" },
  describe({ start, end }, { bytes }) {
    return {
      message: "this file starts with a byte order mark",
      label: "three invisible bytes, as Notepad and PowerShell add them",
      help: 'save the file as "UTF-8" and not "UTF-8 with BOM"',
      // A second mark would come to stand first, and the line behind it would give a key that it did not give before.
      fix: bomLength(bytes, end) > 0 ? undefined : safeFix("remove the byte order mark", remove(start, end)),
    };
  },
};
