import { HAS_HASH } from "../../src/dialects/dialect.js";
import { isDotenvQuote } from "../../src/dialects/dotenv.js";
import type { Rule } from "../../src/lint/rule.js";
import { find, HASH, isBlank, trimBlanks } from "../../src/source/bytes.js";
import { insert, type Span, spanAt } from "../../src/source/span.js";
import { headOf, dotenvQuotes } from "../shared/wording.js";

export const ambiguousHash: Rule<Span & { value: Span }> = {
  code: "L.18",
  name: "ambiguous-hash",
  summary: "An unquoted value holds a `#` that only some loaders take for a comment.",
  explanation:
    "npm dotenv and Node's parser end an unquoted value at any `#`. python-dotenv and a shell need a blank before it. So `PASSWORD=ab#cd` is `ab` in one program and `ab#cd` in the next. In quotes, all agree.",
  examples: { dialect: "dotenv", bad: "COLOR=#fff\n", good: 'COLOR="#fff"\n' },
  levels: { dotenv: "warn" },
  fixes: "unsafe",
  trigger: HAS_HASH,
  watch: ({ bytes }, report) => ({
    pair({ valueStart, valueEnd: hash, end }) {
      if (hash === end || bytes[hash] !== HASH || isDotenvQuote(bytes[valueStart])) return;
      // `KEY= # note` is the usual way to explain an empty value.
      if (isBlank(bytes[hash - 1]) && (hash + 1 === end || isBlank(bytes[hash + 1]) || bytes[hash + 1] === HASH))
        return;
      let comment = find(bytes, HASH, hash + 1, end);
      while (comment < end && !isBlank(bytes[comment - 1])) comment = find(bytes, HASH, comment + 1, end);
      report({ ...spanAt(hash, 1), value: { start: valueStart, end: trimBlanks(bytes, valueStart, comment) } });
    },
  }),
  describe({ start, value }, file) {
    const edits = dotenvQuotes(file, value);
    const short = start === value.start ? "an empty value" : file.quote({ start: value.start, end: start });
    const spaces = [...(isBlank(file.bytes[start - 1]) ? [] : [insert(start, " ")]), insert(start + 1, " ")];
    const asComment = /["']/.test(headOf(file, value)) ? "" : `, or ${file.mended(spaces)} for a comment`;
    const quoted = edits ? `write ${file.mended(edits)}` : "put the value in quotes";
    return {
      message: "loaders disagree on whether this `#` starts a comment",
      label: "the value ends here for some",
      help: file.isMasked(value)
        ? `npm dotenv and Node cut the value at the \`#\`, python-dotenv reads all of it; ${quoted}`
        : `npm dotenv and Node read ${short}, python-dotenv reads ${file.quote(value)}; ${quoted}${asComment}`,
      fix: edits && { message: "put the value in quotes", safe: false, edits },
    };
  },
};
