import type { Rule } from "../../src/lint/rule.js";
import {
  APOSTROPHE,
  BACKSLASH,
  BACKTICK,
  byteSet,
  CLOSE_BRACE,
  COLON,
  DOLLAR,
  find,
  HASH,
  MINUS,
  OPEN_BRACE,
  QUOTE,
} from "../../src/source/bytes.js";
import { insert, type Span } from "../../src/source/span.js";
import { HAS_DOLLAR } from "../../src/syntax/item.js";
import { IDENTIFIER_KEYS } from "../../src/syntax/keys.js";
import { rewrite } from "../shared/describing.js";

/** What may follow a name: a shell's operators, the dots and hyphens of other loaders' keys, or the end. */
const AFTER_NAME = byteSet("}:-+=?#%/.^,[@");
/** `${{ ... }}` belongs to a template or a CI system. */
const BEFORE_NAME = byteSet("{#!@*?$");

export const badSubstitution: Rule<Span & { isUnclosed: boolean }> = {
  code: "L.19",
  name: "bad-substitution",
  summary: "A `${...}` is not closed, or names no variable.",
  explanation:
    "A loader that expands variables leaves a broken reference as text or turns it into nothing, and a shell stops with an error. Values in single quotes or backticks, `\\$` and `$$` are not looked at.",
  examples: { dialect: "dotenv", bad: "BIN=${HOME/bin\n", good: "BIN=${HOME}/bin\n" },
  misreadings: { substitution: "own" },
  levels: { dotenv: "warn" },
  dotenvLinter: ["SubstitutionKey"],
  trigger: HAS_DOLLAR,
  create: ({ bytes }, report) => ({
    pair({ valueStart, valueEnd, end: lineEnd }) {
      const first = bytes[valueStart];
      if (first === APOSTROPHE || first === BACKTICK) return;
      // A `#` that cuts a reference short is left to `ambiguous-hash`.
      const end = first === QUOTE ? valueEnd - 1 : bytes[valueEnd] === HASH ? lineEnd : valueEnd;
      const open: Span[] = [];
      for (let at = valueStart; at < end; at++) {
        if (bytes[at] === BACKSLASH || (bytes[at] === DOLLAR && bytes[at + 1] === DOLLAR)) at++;
        else if (bytes[at] === CLOSE_BRACE) open.pop();
        else if (bytes[at] === DOLLAR && at + 1 < end && bytes[at + 1] === OPEN_BRACE) {
          let name = at + 2;
          while (name < end && IDENTIFIER_KEYS[bytes[name]!] !== 0) name++;
          const isNamed = name > at + 2;
          if (name < end && (isNamed ? !AFTER_NAME[bytes[name]!] : !BEFORE_NAME[bytes[name]!])) {
            const close = find(bytes, CLOSE_BRACE, name, end);
            return report({ start: at, end: close < end ? close + 1 : name, isUnclosed: close === end });
          }
          if (open.length < 100) open.push({ start: at, end: name });
        }
      }
      if (open[0]) report({ ...open[0], isUnclosed: true });
    },
  }),
  describe({ start, end, isUnclosed }, file) {
    if (!isUnclosed) {
      return {
        message: "this substitution does not name a variable",
        label: "a name holds only letters, digits and `_`",
        help: "npm dotenv keeps it as text, python-dotenv expands it to nothing and a shell fails; write it as `${NAME}`",
      };
    }
    const description = { message: "this `${` is never closed", label: "the substitution starts here" };
    const effect = "npm dotenv and python-dotenv keep it as text, and a shell fails";
    if (end === start + 2 || file.isMasked({ start, end }))
      return {
        ...description,
        help: `${effect}; if it is text, put the value in single quotes, or else add the \`}\``,
      };
    const hasDefault = file.bytes[end] === COLON && file.bytes[end + 1] === MINUS;
    return hasDefault
      ? { ...description, help: `${effect}; add \`}\` after the default` }
      : { ...description, ...rewrite("close the substitution", [insert(end, "}")], effect) };
  },
};
