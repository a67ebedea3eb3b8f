import { type FindKinds, TEXT_KINDS, type TextKind } from "../source/source.js";
import type { Span } from "../source/span.js";
import { byteString } from "../source/utf8.js";
import type { Dialect } from "./dialect.js";
import type { TokenKind } from "./item.js";
import { indentAt } from "./recovery.js";
import type { Section, Sections } from "./sections.js";
import { visitTokens } from "./tokens.js";

// A section keeps one code for each byte: an index into `TEXT_KINDS`, or one of these.
const PLAIN = 0xff;
const BROKEN = 0xfe;

const KINDS: Partial<Record<TokenKind, TextKind>> = {
  comment: "comment",
  name: "key",
  key: "key",
  string: "string",
  text: "string",
  number: "number",
  keyword: "keyword",
  type: "keyword",
};

const codeOf = (kind: TextKind | undefined): number => (kind ? TEXT_KINDS.indexOf(kind) : PLAIN);

/** Takes each token in turn, and says whether a slashdash comments it out. */
export function followSlashdash(): (kind: TokenKind) => boolean {
  let dropping: "part" | "node" | undefined;
  let depth = 0;
  let isContinued = false;
  return (kind) => {
    if (!dropping) {
      if (kind === "slashdash") dropping = "part";
      return kind === "slashdash";
    }
    if (kind === "open") depth++;
    else if (depth > 0) {
      if (kind === "close" && --depth === 0 && dropping === "part") dropping = undefined;
    } else if (kind === "close") {
      dropping = undefined;
      return false;
    } else if (kind === "name") dropping = "node";
    else if (kind === "continuation") isContinued = true;
    else if (kind === "newline") {
      if (dropping === "node" && !isContinued) dropping = undefined;
      isContinued = false;
    } else if (kind === "terminator" || (dropping === "part" && /^(?:string|text|number|keyword|broken)$/.test(kind)))
      dropping = undefined;
    return true;
  };
}

function codesOf(text: Uint8Array, dialect: Dialect): Uint8Array {
  const codes = new Uint8Array(text.length).fill(PLAIN);
  const isDropped = followSlashdash();
  /** Where the last broken token ends, if only white space has followed it. */
  let brokenEnd = -1;
  visitTokens(text, dialect, (kind, start, end) => {
    if (isDropped(kind)) codes.fill(codeOf("comment"), start, end);
    else if (kind === "broken") {
      codes.fill(BROKEN, brokenEnd === -1 ? start : brokenEnd, end);
      brokenEnd = end;
      return;
    } else if (KINDS[kind]) codes.fill(codeOf(KINDS[kind]), start, end);
    if (kind !== "space") brokenEnd = -1;
  });
  return codes;
}

/** How far to each side of what is shown a run of broken text is looked at. */
const REACH = 1000;
const LEADING_KEY = /^([\w.\x80-\xff][\w.\x80-\xff-]*)(?:[ \t]*[:=]+|[ \t]|$)[ \t]*/;
const WORDS = /(?<!\S)(?:\/[/*]|#(?!\S)).*|(["'`])(?:\\.|(?!\1).)*\1?|[^ \t=,;:()[\]{}"`][^ \t=,;()[\]{}"`]*/gs;

function kindOfWord(word: string, isBeforeOperator: boolean): TextKind | undefined {
  if (/^(?:\/[/*]|#(?!\S))/.test(word)) return "comment";
  if (isBeforeOperator) return "key";
  if (/^[-+]?\.?\d/.test(word)) return "number";
  if (/^(?:#-?[a-z]+|true|false|null)$/i.test(word)) return "keyword";
  return /["'`\w\x80-\xff]/.test(word) ? "string" : undefined;
}

/** The parser could not place this part of a line, so it gets the colours of what it looks like. */
function guess(text: Uint8Array, { start, end }: Span, codes: Uint8Array, { isTextual }: Dialect): void {
  const paint = (kind: TextKind | undefined, from: number, to: number): void =>
    void codes.fill(codeOf(kind), start + from, start + to);
  const part = byteString(text, start, end);
  const startsLine = indentAt(text, start) !== -1;
  if (startsLine && /^(?:#|;[ \t]*\w)/.test(part)) return paint("comment", 0, part.length);
  paint(undefined, 0, part.length);
  const [head = "", key = ""] = (startsLine && LEADING_KEY.exec(part)) || [];
  paint("key", 0, key.length);
  if (isTextual && key) return paint("string", head.length, part.length);
  for (const { 0: word, index } of part.slice(head.length).matchAll(WORDS)) {
    const to = head.length + index + word.length;
    paint(kindOfWord(word, /^[ \t]*[=:]/.test(part.slice(to, to + 8))), to - word.length, to);
  }
}

/** Enough for the labels of one report, which the next report often shares. */
const KEPT_SECTIONS = 8;

/** Tokenises only the sections that are asked for. */
export function kindFinder(sections: Sections, dialect: Dialect): FindKinds {
  let kept: (Section & { codes: Uint8Array })[] = [];
  function sectionAt(offset: number): (typeof kept)[number] {
    const isAround = ({ start, end }: Span): boolean => start <= offset && offset < end;
    let found = kept.find(isAround);
    if (!found) {
      const section = sections.around(offset);
      found = { ...section, codes: codesOf(section.text, dialect) };
    }
    kept = [found, ...kept.filter((other) => other !== found)].slice(0, KEPT_SECTIONS);
    return found;
  }

  return (span) => {
    const kinds: (TextKind | undefined)[] = [];
    while (span.start + kinds.length < span.end) {
      const offset = span.start + kinds.length;
      const { start, end, shift, text, codes } = sectionAt(offset);
      const last = Math.min(span.end, end) - start + shift;
      for (let at = offset - start + shift; at < last; at++) {
        if (codes[at] === BROKEN) {
          const run = { start: at, end: at };
          while (codes[run.start - 1] === BROKEN && run.start > at - REACH) run.start--;
          while (codes[run.end] === BROKEN && run.end < last + REACH) run.end++;
          guess(text, run, codes, dialect);
        }
        kinds.push(TEXT_KINDS[codes[at]!]);
      }
    }
    return kinds;
  };
}
