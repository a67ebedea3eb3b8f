import { printable } from "../source/printable.js";
import type { Source } from "../source/source.js";
import { type Span, spanAt } from "../source/span.js";
import { characterAt, codePointAt, decode } from "../source/utf8.js";
import { masksIn } from "./masks.js";

/** The character of a secret that a finding is about. */
export interface Culprit extends Span {
  /** For a sentence: "`$`", "space". */
  name: string;
  /** 1 for the first of its kind under its mask. */
  rank: number;
}

/** Further into a mask, counting the rank of each of many findings would take quadratic time. */
const REACH = 4096;

const NAMES: Record<string, string> = { " ": "space", "\t": "tab", "`": "backtick" };

/** The masked character at an offset, if it may be shown. A letter, a digit or an invalid byte never may. */
export function culpritAt(source: Source, at: number): Culprit | undefined {
  const { bytes } = source;
  const [mask] = masksIn(source, spanAt(at, 1));
  if (!mask || at - mask.start > REACH || codePointAt(bytes, at) === -1) return undefined;
  const span = characterAt(bytes, at);
  const character = decode(bytes, at, span.end);
  if (!/^[ -/:-@[-`{-~\p{P}\p{Z}\p{Cc}\p{Cf}]$/u.test(character)) return undefined;
  const rank = decode(bytes, mask.start, at).split(character).length;
  return { ...span, name: NAMES[character] ?? `\`${printable(character)}\``, rank };
}
