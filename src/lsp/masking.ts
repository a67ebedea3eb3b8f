import { maskedBy } from "../schema/masks.js";
import { wordsOf } from "../secrets/carried.js";
import { piecesOf } from "../secrets/quote.js";
import { joinPieces, MASK } from "../source/printable.js";
import { Source } from "../source/source.js";
import { toBytes } from "../source/utf8.js";
import { type Dialect, isFlat } from "../syntax/dialect.js";

const LONGEST = 500;

export const withEveryValueMasked = (dialect: Dialect): Dialect =>
  isFlat(dialect) ? maskedBy(dialect, () => ({ keys: new Map(), secrecyOfOthers: () => "sensitive" })) : dialect;

/** A line of a source as it is safe to show, from an offset on. */
export function shownLine(source: Source, line: number, from = 0): string {
  const span = source.line(line);
  const start = Math.max(span.start, from);
  const end = Math.min(span.end, start + LONGEST);
  return joinPieces(piecesOf(source, { start, end }, false)) + (end < span.end ? "..." : "");
}

/** Text that was taken from comments, masked as it would be there. */
export function shownProse(lines: readonly string[]): string[] {
  const source = new Source("", toBytes(lines.map((line) => `# ${line}`).join("\n")));
  return lines.map((_, index) => shownLine(source, index + 1).replace(/^# ?/, ""));
}

/** A comment may spell out the secret that it stands beside. */
export function withoutSecretOf(source: Source, line: number, prose: readonly string[]): string[] {
  const hidden = [...wordsOf(source, [line]).hidden].filter((word) => word.length > 3);
  const holdsSecret = (word: string): boolean => {
    const folded = Buffer.from(word).toString("latin1").toLowerCase();
    return hidden.some((each) => folded.includes(each));
  };
  return prose.map((text) => text.replace(/\S+/g, (word) => (holdsSecret(word) ? MASK : word)));
}
