import { LETTER_PAIRS } from "./letter-pairs.js";

// Text is random if spelling it as words, numbers and separators takes more bits than drawing each of its characters
// by lot. The costs below are such bits.

/** Shorter text says too little to be told from an abbreviation. */
export const SHORTEST = 12;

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

/** Placeholders, date formats and pieces of patterns, which are no words and yet are written on purpose. */
const IDIOMS =
  /\$\{\w{2,80}(?:\}|:?[-?+=])|\$[A-Z][A-Z_]{3,80}|%\(\w{2,40}\)[-\d.]{0,5}[a-z]|(?:%[-\d.>]{0,5}[A-Za-z][-:/.,T_| ]?){3,40}|(?:(?:yyyy|YYYY|yy|YY|MM{1,3}|dd|DD|HH|hh|mm|ss|SSS|XXX)(?:'T'|[-:/.,T_ Z])?){3,12}|\[\^?(?:a-[zf]|A-[ZF]|[01]-9|\\[wds]){1,4}[^\]]{0,12}\][+*?]?|\{\d{1,3}(?:,\d{0,3})?\}|\\[dws][+*]|\.\*[$)]/g;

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

function markCost(text: string, at: number, followsMark: boolean): number {
  const mark = text[at]!;
  const alone = SEPARATORS.includes(mark) ? 2 : USUAL_MARKS.includes(mark) ? 6 : 9;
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
      cost += wordCost(text, start, at) + (isGlued ? 2.5 : 0) + (isCapitals ? 2 : isUpper(code) ? 1 : 0);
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
  // Many generators keep to the marks above the digits of a keyboard.
  return /[!#$%^&*]/.test(text) && !/[^\w!@#$%^&*()=+-]/.test(text) ? letters + 24 : 94;
}

/** The bits by which chance explains a byte string better than an author does. Only its ASCII counts. */
export function excessOf(bytes: string): number {
  const text = bytes.replace(IDIOMS, "word").replace(/[^ -~]+/g, "e");
  return /[A-Za-z]/.test(text) ? ordinaryCost(text) - text.length * Math.log2(alphabetOf(text)) : -Infinity;
}

/** `margin` is the evidence that is asked for, in bits. */
export function looksRandom(text: string, margin = 0): boolean {
  if (text.length < SHORTEST) return false;
  if (!/[^\da-f]/i.test(text.replace(/^0x/, "")) && /[a-f]/i.test(text) && /[1-9]/.test(text)) return true;
  const isMarked = /[^A-Za-z\d]/.test(text);
  if (isMarked && text.replace(/[\x80-\xbf]|[\xe0-\xff]/g, "").length < SHORTEST) return false;
  return excessOf(text) > margin + (isMarked ? 3 : 0);
}
