import { HAS_HASH } from "../../src/dialects/dialect.js";
import type { Rule } from "../../src/lint/rule.js";
import { APOSTROPHE, find, HASH, isBlank, lineEndOf, QUOTE, skipBlanks, trimBlanks } from "../../src/source/bytes.js";
import { masksIn } from "../../src/source/masks.js";
import { insert, remove } from "../../src/source/span.js";
import { byteString, decode } from "../../src/source/utf8.js";
import { endBeforeCr } from "../shared/values.js";
import { unsafeFix } from "../shared/wording.js";

/** A `#` between blanks that is followed by text. `#fff`, `issue #12` and `/page#top` are not comments. */
function findComment(bytes: Uint8Array, valueStart: number, end: number): number {
  let from = skipBlanks(bytes, valueStart, end);
  if (bytes[from] === QUOTE || bytes[from] === APOSTROPHE) {
    const close = find(bytes, bytes[from]!, from + 1, end);
    if (close < end) from = close;
  }
  for (let at = find(bytes, HASH, from, end); at < end; at = find(bytes, HASH, at + 1, end)) {
    if (at === valueStart || !isBlank(bytes[at - 1])) continue;
    if (isBlank(bytes[at + 1]) && skipBlanks(bytes, at + 1, end) < end) return at;
    // With no space after it, it takes several words to make a comment.
    if (/^#(?![\da-f]{3,8}\b)[a-z]+ [a-z]+ [a-z]/i.test(byteString(bytes, at, Math.min(end, at + 60)))) return at;
  }
  return end;
}

export const inlineComment: Rule = {
  code: "L.4",
  name: "inline-comment",
  summary: "A value ends in what looks like a comment.",
  explanation:
    "Kv and VOLL have comments only on lines of their own. After `=`, a `#` and the words behind it are part of the value. The rule needs a blank before the `#` and words after it, so colours, URL fragments and `issue #12` pass.",
  examples: { dialect: "kv", bad: "RETRIES=3 # at most\n", good: "# at most\nRETRIES=3\n" },
  levels: { kv: "warn", voll: "warn" },
  trigger: HAS_HASH,
  watch: ({ bytes }, report) => ({
    pair(item) {
      const end = trimBlanks(bytes, item.valueStart, endBeforeCr(bytes, item));
      const start = findComment(bytes, item.valueStart, end);
      if (start < end) report({ start, end });
    },
  }),
  describe(comment, file) {
    const { bytes, source } = file;
    const line = source.lineAround(comment.start);
    const cut = remove(trimBlanks(bytes, line.start, comment.start), line.end);
    const indent = decode(bytes, line.start, skipBlanks(bytes, line.start, line.end));
    const text = decode(bytes, comment.start, comment.end);
    return {
      message: `${file.dialect.title} has no comments after a value`,
      label: "this is part of the value",
      help: `move the comment to the line above, and leave ${file.mended([cut])}`,
      // A secret may well hold ` # `, and the edit would carry that part of it into a report.
      fix:
        masksIn(source, comment).length > 0
          ? undefined
          : unsafeFix("move the comment above", insert(line.start, indent + text + lineEndOf(bytes)), cut),
    };
  },
};
