import type { Part } from "./parts.js";

/** The value of a variable. Undefined: it is not set. Null: it is set, to something that cannot be told. */
export type ValueOf = (name: string) => string | null | undefined;

/** Where the expected text cannot be told. A variable may hold any text; the rest may stay as written, unless it must expand. */
interface Gap {
  written: string;
  isVariable?: boolean;
  mustExpand?: boolean;
}

/** The text that some parts stand for: a text, and after each gap another. */
interface Pattern {
  texts: string[];
  gaps: Gap[];
}

function addParts(pattern: Pattern, parts: readonly Part[], valueOf: ValueOf): Pattern {
  const { texts, gaps } = pattern;
  const addGap = (gap: Gap): void => {
    const last = texts.at(-1) === "" ? gaps.at(-1) : undefined;
    if (last) Object.assign(last, gap, { written: last.written + gap.written });
    else if (gaps.push(gap)) texts.push("");
  };
  for (const part of parts) {
    if (typeof part === "string") texts[texts.length - 1] += part;
    else if (part.name === undefined) addGap({ ...part });
    else {
      const value = valueOf(part.name);
      if (value === null) addGap({ written: part.written, isVariable: true });
      else if (part.fallback && (value === undefined || (value === "" && part.replacesEmpty)))
        addParts(pattern, part.fallback, valueOf);
      else texts[texts.length - 1] += value ?? "";
    }
  }
  return pattern;
}

export const patternOf = (parts: readonly Part[], valueOf: ValueOf): Pattern =>
  addParts({ texts: [""], gaps: [] }, parts, valueOf);

/** What a reader works out holds no quote, comment or half of a reference that the line has left over. */
function fills(text: string, { written, isVariable, mustExpand }: Gap): boolean {
  if (isVariable) return !text.includes(written);
  return (text === written && !mustExpand) || !(/\s/.test(written) ? /["'#$`}]/ : /["'#$`}\s]/).test(text);
}

function matches(got: string, { texts, gaps }: Pattern): boolean {
  if (!got.startsWith(texts[0]!)) return false;
  let at = texts[0]!.length;
  for (const [index, gap] of gaps.entries()) {
    const next = texts[index + 1]!;
    const isKept = got.startsWith(gap.written + next, at);
    const isLast = index === gaps.length - 1;
    const end = isLast ? got.length - next.length : isKept ? at + gap.written.length : got.indexOf(next, at);
    if (end < at || !got.startsWith(next, end) || !fills(got.slice(at, end), gap)) return false;
    at = end + next.length;
  }
  return at === got.length;
}

/** Whether what a reader gets is one of the values that were meant. */
export function isMeant(got: string, values: readonly (readonly Part[])[], valueOf: ValueOf): boolean {
  const [first] = values;
  if (first === undefined || (first.length === 1 && first[0] === got)) return true;
  return values.some((parts) => matches(got, patternOf(parts, valueOf)));
}
