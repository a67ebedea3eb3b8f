import type { Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import type { TextFile, Use } from "./types.js";

/** `$$`, `$NAME`, the start of `${NAME…}`, or a brace. */
const PIECE = /\$\$|\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)(\}|:?[-+?])|[{}]/g;

/** The references to variables in a value as it is written. */
export function referencesIn(file: TextFile, { start, end }: Span, field: readonly string[] = []): Use[] {
  const text = byteString(file.source.bytes, start, end);
  const uses: Use[] = [];
  if (!text.includes("$")) return uses;
  /** The references whose default has not ended, and the other braces inside them. */
  const open: (Use | undefined)[] = [];
  for (const { 0: piece, 1: bare, 2: braced, 3: operator = "}", index } of text.matchAll(PIECE)) {
    const name = bare ?? braced;
    const span = { start: start + index, end: start + index + piece.length };
    if (name !== undefined) {
      const isOptional = open.length > 0 || /[-+]/.test(operator);
      const form = isOptional ? "optional" : operator === "}" ? "plain" : "required";
      uses.push({ name, form, file, span, field });
      if (operator !== "}") open.push(uses.at(-1));
    } else if (piece === "{" && open.length > 0) {
      open.push(undefined);
    } else if (piece === "}") {
      const closed = open.pop();
      if (closed) closed.span.end = span.end;
    }
  }
  return uses;
}
