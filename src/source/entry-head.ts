// For text that no parser has made an entry of: a broken line, a comment, a line that is being typed.

const EXPORT = String.raw`(?:export[ \t]+)?`;
const KEY = String.raw`[\w.-]+`;

const HEAD = new RegExp(String.raw`^([ \t]*(?:(#+|//|;)[ \t]*)?${EXPORT})(${KEY})[ \t]*(=|:(?!\S))?[ \t]*`);

/** The start of a line that looks like an entry, or like one that is commented out. */
export interface EntryHead {
  isComment: boolean;
  key: string;
  keyStart: number;
  keyEnd: number;
  /** `=`, or a `:` with a blank after it. Empty where neither follows the key. */
  operator: string;
  /** Past the operator and the blanks after it. */
  valueStart: number;
}

export function entryHeadOf(line: string): EntryHead | undefined {
  const match = HEAD.exec(line);
  if (!match) return undefined;
  const [whole, lead = "", comment, key = "", operator = ""] = match;
  const keyStart = lead.length;
  return { isComment: !!comment, key, keyStart, keyEnd: keyStart + key.length, operator, valueStart: whole.length };
}

/** The head of a line that sets a key with `=`, and is no comment. */
export function assignmentIn(line: string): EntryHead | undefined {
  const head = entryHeadOf(line);
  return head?.operator === "=" && !head.isComment ? head : undefined;
}

/** A further `KEY=` after a quoted value, as in `A="1"; B=2`. */
export const NEXT_ASSIGNMENT = new RegExp(String.raw`["'\x60](?:\s*(?:[;,]|&&)\s*|\s+)${EXPORT}${KEY}=`);
