import type { Rule } from "../../src/lint/rule.js";
import { find, HASH, isBlank, isQuote, trimBlanks } from "../../src/source/bytes.js";
import { insert, remove, type Span, spanAt } from "../../src/source/span.js";
import { HAS_HASH } from "../../src/syntax/item.js";
import { dotenvQuotes, headOf, rewrite } from "../shared/describing.js";
import { findUrlPassword } from "../shared/values.js";

export const ambiguousHash: Rule<Span & { value: Span }> = {
  code: "L.18",
  name: "ambiguous-hash",
  summary: "An unquoted value holds a `#` that only some loaders take for a comment.",
  explanation:
    "npm dotenv and Node's parser end an unquoted value at any `#`. python-dotenv and a shell need a blank before it. So `PASSWORD=ab#cd` is `ab` in one program and `ab#cd` in the next. In quotes, all agree.",
  examples: { dialect: "dotenv", bad: "COLOR=#fff\n", good: 'COLOR="#fff"\n' },
  misreadings: { hash: { does: "takes this `#` for the start of a comment", label: "the value was meant to go on" } },
  levels: { dotenv: "warn" },
  trigger: HAS_HASH,
  create: (file, report) => ({
    pair({ valueStart, valueEnd: hash, end }) {
      const { bytes } = file;
      if (hash === end || bytes[hash] !== HASH || isQuote(bytes[valueStart])) return;
      // `KEY= # note` is the usual way to explain an empty value.
      if (isBlank(bytes[hash - 1]) && (hash + 1 === end || isBlank(bytes[hash + 1]) || bytes[hash + 1] === HASH))
        return;
      // Quotes would leave such a URL broken.
      if (file.isOn("url-password") && findUrlPassword(bytes, valueStart, end)) return;
      let comment = find(bytes, HASH, hash + 1, end);
      while (comment < end && !isBlank(bytes[comment - 1])) comment = find(bytes, HASH, comment + 1, end);
      report({ ...spanAt(hash, 1), value: { start: valueStart, end: trimBlanks(bytes, valueStart, comment) } });
    },
  }),
  describe({ start, value }, file) {
    const description = {
      message: "loaders disagree on whether this `#` starts a comment",
      label: "the value ends here for some",
    };
    const text = headOf(file, value);
    const short = start === value.start ? "an empty value" : file.quote({ start: value.start, end: start });
    const isMasked = file.isMasked(value);
    const effect = isMasked
      ? "npm dotenv and Node cut the value at the `#`, python-dotenv reads all of it"
      : `npm dotenv and Node read ${short}, python-dotenv reads ${file.quote(value)}`;
    const isSpaced = isBlank(file.bytes[start - 1]);
    const quotes = dotenvQuotes(file, value);

    // A `#` that stands where a comment would is not made part of the value.
    if (start === value.start && (isSpaced || /[ \t]/.test(text))) {
      const at = trimBlanks(file.bytes, 0, start);
      const edit = { start: at, end: start, text: '"" ' };
      if (!/^#(?:[\da-f]{3,4}){1,2}$/i.test(text))
        return { ...description, ...rewrite("keep the value empty", [edit], `${effect}; if it is a comment,`) };
      const asValue = file.fixedLine([remove(at, start), ...quotes!]);
      return {
        ...description,
        help: `${effect}; write ${asValue} for a colour, or ${file.fixedLine([edit])} for a comment`,
      };
    }
    if (/^(?:[\d.]+|true|false)#[ \t]/i.test(text))
      return { ...description, ...rewrite("set the comment apart", [insert(start, " ")], effect) };

    const asComment = isMasked || /["']/.test(text) ? "" : "; for a comment, put a space on each side of the `#`";
    if (!quotes) return { ...description, help: `${effect}; put the value in quotes${asComment}` };
    return {
      ...description,
      help: (line) => `${effect}; write ${line}${asComment}`,
      fix: { message: "put the value in quotes", safe: false, edits: quotes },
    };
  },
};
