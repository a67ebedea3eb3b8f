import { LETTER_PAIRS } from "./letter-pairs.js";

// Text is random if spelling it as words, numbers and separators takes more bits than drawing each of its characters
// by lot. The costs below are such bits.

/** Shorter text says too little to be told from an abbreviation, unless it is strewn with marks. */
const SHORTEST_PLAIN = 12;
export const SHORTEST = 10;
/** Longer text is judged by its start. */
const SAMPLE = 2000;

const isLower = (code: number): boolean => code >= 0x61 && code <= 0x7a;
const isUpper = (code: number): boolean => code >= 0x41 && code <= 0x5a;
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

const LETTER = Math.log2(26);
const DIGIT = Math.log2(10);
const LONGEST_ABBREVIATION = 5;
const SEPARATORS = "-_./:, ";
const USUAL_MARKS = "=@\\\"'()[]{};+*|";
/** Marks that JSON, lists, paths, globs and patterns put side by side. */
const USUAL_PAIRS = /":|:["[{/\\+-]|",|,["'[{]|[[{(]["'{]|["'][\]})]|[\]}][,\]}]|',|\*[./]|[/.,]\*|\.\/|\/\.|\${|\\\./y;

/** Placeholders, formats, pieces of patterns, Traefik's rules, versions and MAC addresses, which are no words and yet are written on purpose. */
const IDIOMS = new RegExp(
  [
    /\$\{\w{2,80}(?:\}|:?[-?+=])|\$[A-Z][A-Z_]{3,80}|\{[a-z_]{3,40}\}|<[a-z_-]{3,40}>|\[(?:[a-z]{1,20}|\d{1,3})\]/,
    /%\(\w{2,40}\)[-\d.]{0,5}[a-z]|(?:%[-\d.>]{0,5}[A-Za-z][-:/.,T_| ]?){3,40}/,
    /(?:(?:yyyy|YYYY|yy|YY|MM{1,3}|dd|DD|HH|hh|mm|ss|SSS|XXX)(?:'T'|[-:/.,T_ Z])?){3,12}/,
    /\[\^?(?:a-[zf]|A-[ZF]|[01]-9|\\[wds]){1,4}[^\]]{0,12}\][+*?]?|\{\d{1,3}(?:,\d{0,3})?\}|\\[dws][+*]|\.\*[$)]/,
    /(?:[A-Z][a-z]{3,10}){1,3}\(`(?=[^`]{1,200}`\))|`\)(?<=[a-z]\(`[^`]{1,200}`\))/,
    /v\d{1,3}\.\d{1,3}|(?:[\dA-Fa-f]{2}:){5}[\dA-Fa-f]{2}(?!:)/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

function wordCost(text: string, start: number, end: number): number {
  let halfBits = 0;
  let previous = 0;
  for (let at = start; at <= end; at++) {
    const letter = at < end ? text.charCodeAt(at) & 31 : 0;
    const isFiller = letter === previous && text[at] === text[at - 2];
    if (!isFiller) halfBits += LETTER_PAIRS[previous]!.charCodeAt(letter) - 0x61;
    previous = letter;
  }
  const length = end - start;
  return length > LONGEST_ABBREVIATION ? halfBits / 2 : Math.min(halfBits / 2, length * LETTER + 3.5);
}

/** Names are made of whole words, where chance changes its case every letter or two. */
function entryCost(length: number, isGlued: boolean, isCapitals: boolean): number {
  if (length >= 3 && !isCapitals) return isGlued ? -1 : 0;
  return (isGlued ? 4 : 1) + (isCapitals ? 2 : 0);
}

function markCost(text: string, at: number, followsMark: boolean): number {
  const mark = text[at]!;
  const alone = SEPARATORS.includes(mark) ? 3 : USUAL_MARKS.includes(mark) ? 8 : 11;
  if (!followsMark) return alone;
  USUAL_PAIRS.lastIndex = at - 1;
  return mark === text[at - 1] || USUAL_PAIRS.test(text) ? 2 : alone + 4;
}

function ordinaryCost(text: string): number {
  let cost = 0;
  let previous: "edge" | "word" | "number" | "mark" = "edge";
  for (let at = 0; at < text.length;) {
    const start = at;
    const code = text.charCodeAt(at++);
    const isGlued = previous === "word" || previous === "number";
    if (isDigit(code)) {
      while (isDigit(text.charCodeAt(at))) at++;
      cost += (at - start) * DIGIT + (isGlued ? 5 : 3);
      previous = "number";
    } else if (isLower(code) || isUpper(code)) {
      const isCapitals = isUpper(code) && !isLower(text.charCodeAt(at));
      // The last capital of `XMLParser` belongs to the next word.
      if (isCapitals) while (isUpper(text.charCodeAt(at)) && !isLower(text.charCodeAt(at + 1))) at++;
      else while (isLower(text.charCodeAt(at))) at++;
      cost += wordCost(text, start, at) + entryCost(at - start, isGlued, isCapitals);
      previous = "word";
    } else {
      cost += markCost(text, start, previous === "mark");
      previous = "mark";
    }
  }
  return cost;
}

/** How many characters a generator would have drawn from. */
function alphabetOf(text: string): number {
  const letters = (/[a-z]/.test(text) ? 26 : 0) + (/[A-Z]/.test(text) ? 26 : 0);
  if (!/[^A-Za-z\d]/.test(text)) return letters + (/\d/.test(text) ? 10 : 0);
  if (letters === 52 && (!/[^A-Za-z\d+/=]/.test(text) || !/[^\w=-]/.test(text))) return 64;
  if (!/[^\w./:, -]/.test(text)) return 94;
  // Many generators keep to the marks above the digits of a keyboard.
  return /[!#$%^&*()]|[@=+][^@=+]{0,60}[@=+]/.test(text) && !/[^\w!@#$%^&*()=+-]/.test(text)
    ? letters + 24
    : letters + 42;
}

/** The bits by which chance explains a byte string better than an author does. Other scripts count as a blank. */
export function excessOf(bytes: string): number {
  const text = bytes
    .replace(IDIOMS, "value-")
    .replace(/[\xc3-\xc5][\x80-\xbf]/g, "e")
    .replace(/[^ -~]+/g, " ");
  return /[A-Za-z]/.test(text) ? ordinaryCost(text) - text.length * Math.log2(alphabetOf(text)) : -Infinity;
}

/** `margin` is the evidence that is asked for, in bits. */
export function looksRandom(bytes: string, margin = 0): boolean {
  const text = bytes.slice(0, SAMPLE);
  const { length } = text.replace(/[^ -~]+/g, "");
  if (length < SHORTEST_PLAIN) return length >= SHORTEST && /[^\w./:, -]/.test(text) && excessOf(text) > margin + 6;
  if (!/[^\da-f]/i.test(text.replace(/^0x/, "")) && /[a-f]/i.test(text) && /[1-9]/.test(text)) return true;
  const isMarked = /[^A-Za-z\d]/.test(text);
  // Words that are run together in one case meet in pairs of letters that no single word has.
  const isOneCase = /^(?:[a-z]+|[A-Z]+)$/.test(text);
  return excessOf(text) > margin + (isOneCase ? Math.min(text.length * 0.7, 16) : isMarked ? 1 : 0);
}
