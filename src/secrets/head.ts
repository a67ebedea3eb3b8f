import { entryHeadOf } from "../source/entry-head.js";

/** The key that a line of any file sets, as far as its looks tell. */
export interface Head {
  key: string;
  valueStart: number;
  isComment: boolean;
}

/** Indentation and the marks of a comment, then the dash of a YAML list with the quote of its item. */
const LEAD = /^(?:\xef\xbb\xbf)?[\s#;/]*(?:- +["']?(?=[\w.-]+=))?/;
/** What follows the first word of a key: the further words that ECF allows, and an operator, also one of make. */
const REST = /^((?: [\w.-]+){0,4})(?:\s*[+?:]?=|:(?![^\s"]))[ \t]*/;

export function headOf(text: string): Head | undefined {
  const lead = LEAD.exec(text)![0];
  const line = text.slice(lead.length);
  const entry = entryHeadOf(line);
  const rest = entry && REST.exec(line.slice(entry.keyEnd));
  if (!rest) return undefined;
  const valueStart = lead.length + entry.keyEnd + rest[0].length;
  return { key: entry.key + rest[1]!, valueStart, isComment: /[#;/]/.test(lead) };
}
