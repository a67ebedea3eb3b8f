import type { Rule } from "../../src/lint/rule.js";
import { HASH, isBlank, isQuote } from "../../src/source/bytes.js";
import { HAS_BLANK } from "../../src/syntax/item.js";
import { dotenvQuotes } from "../shared/describing.js";

export const unquotedSpace: Rule = {
  code: "L.21",
  name: "unquoted-space",
  summary: "An unquoted value holds a space.",
  explanation:
    "dotenv loaders read `NAME=Ada Lovelace` whole, but a shell that sources the file runs `Lovelace` as a command. Turn this on if a shell reads your files.",
  examples: { dialect: "dotenv", bad: "NAME=Ada Lovelace\n", good: 'NAME="Ada Lovelace"\n' },
  misreadings: { space: { does: "needs quotes around a value with a space", label: "a space, with no quotes" } },
  levels: { dotenv: "off" },
  dotenvLinter: ["ValueWithoutQuotes"],
  trigger: HAS_BLANK,
  create: ({ bytes }, report) => ({
    pair({ valueStart: start, valueEnd: end }) {
      if (isQuote(bytes[start])) return;
      for (let at = start; at < end; at++) if (isBlank(bytes[at])) return report({ start, end });
    },
  }),
  describe(value, file) {
    // Where a `#` follows at once, it is not known where the value ends.
    const edits = file.bytes[value.end] === HASH ? undefined : dotenvQuotes(file, value);
    return {
      message: "this value has a space and no quotes",
      label: "a shell runs its second word as a command",
      help: edits ? (line) => `write ${line}` : "put the value in quotes",
      fix: edits && { message: "put the value in quotes", safe: false, edits },
    };
  },
};
