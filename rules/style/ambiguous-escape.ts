import type { Rule } from "../../src/lint/rule.js";
import { APOSTROPHE, BACKSLASH, byteSet, find, QUOTE } from "../../src/source/bytes.js";
import { spanAt } from "../../src/source/span.js";
import { HAS_QUOTE } from "../../src/syntax/item.js";

// The escapes that python-dotenv resolves and npm dotenv does not.
const IN_DOUBLE = byteSet("\\'\"abftv");
const IN_SINGLE = byteSet("\\'");

export const ambiguousEscape: Rule = {
  code: "L.24",
  name: "ambiguous-escape",
  summary: "A quoted value holds an escape that only some loaders resolve.",
  explanation:
    'npm dotenv resolves only `\\n` and `\\r`. python-dotenv also resolves `\\t`, `\\\\`, `\\"` and a few more, and the parser of Node ends the value at an escaped quote. Such an escape is right for the loader that it was written for, so turn this on if several read your files.',
  examples: { dialect: "dotenv", bad: 'SIZE="15\\" wide"\n', good: "SIZE='15\" wide'\n" },
  misreadings: { backslash: { does: "reads this backslash in its own way", label: "loaders disagree on escapes" } },
  levels: { dotenv: "off" },
  trigger: HAS_QUOTE,
  create: ({ bytes }, report) => ({
    pair({ valueStart, valueEnd }) {
      const escapes =
        bytes[valueStart] === QUOTE ? IN_DOUBLE : bytes[valueStart] === APOSTROPHE ? IN_SINGLE : undefined;
      if (!escapes) return;
      const end = valueEnd - 2;
      for (let at = find(bytes, BACKSLASH, valueStart, end); at < end; at = find(bytes, BACKSLASH, at + 2, end)) {
        if (escapes[bytes[at + 1]!]) return report(spanAt(at, 2));
      }
    },
  }),
  describe: () => ({
    message: "loaders disagree on this escape",
    label: "python-dotenv resolves it, and npm dotenv keeps the backslash",
    help: "write the character itself, in a kind of quote that the value does not hold; for a path, single quotes",
  }),
};
