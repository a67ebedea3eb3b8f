import { characterStart, codePointAt, sequenceLength } from "./utf8.js";

/** Unicode property classes are slow to compile, and most runs need none of them. */
export function lazyPattern(source: string, flags = "u"): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, flags));
}

const NAMES: Record<number, string> = {
  0x00: "NUL",
  0x07: "bell",
  0x08: "backspace",
  0x09: "tab",
  0x0a: "line feed",
  0x0b: "vertical tab",
  0x0c: "form feed",
  0x0d: "carriage return",
  0x1a: "Ctrl-Z end-of-file mark",
  0x1b: "escape",
  0x20: "space",
  0x3a: "colon",
  0x5b: "left bracket",
  0x7f: "delete",
  0x85: "next-line control",
  0xa0: "no-break space",
  0xad: "soft hyphen",
  0x61c: "Arabic letter mark",
  0x2002: "en space",
  0x2003: "em space",
  0x2007: "figure space",
  0x2009: "thin space",
  0x200b: "zero-width space",
  0x200c: "zero-width non-joiner",
  0x200d: "zero-width joiner",
  0x200e: "left-to-right mark",
  0x200f: "right-to-left mark",
  0x2028: "line separator",
  0x2029: "paragraph separator",
  0x202a: "left-to-right embedding",
  0x202b: "right-to-left embedding",
  0x202c: "pop directional formatting",
  0x202d: "left-to-right override",
  0x202e: "right-to-left override",
  0x202f: "narrow no-break space",
  0x2060: "word joiner",
  0x2066: "left-to-right isolate",
  0x2067: "right-to-left isolate",
  0x2068: "first-strong isolate",
  0x2069: "pop directional isolate",
  0x3000: "ideographic space",
  0x3164: "Hangul filler",
  0xfeff: "byte order mark",
};

export const codeOf = (point: number): string => `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;

export const isControl = (point: number): boolean =>
  (point >= 0 && point < 0x20 && point !== 0x09) || (point >= 0x7f && point <= 0x9f);

/** A space other than U+0020. */
export const isOddSpace = (point: number): boolean =>
  point === 0xa0 ||
  point === 0x1680 ||
  (point >= 0x2000 && point <= 0x200a) ||
  point === 0x202f ||
  point === 0x205f ||
  point === 0x3000;

/** The controls that reorder the text after them. */
export const isBidiControl = (point: number): boolean =>
  (point >= 0x202a && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069);

export const isBidiMark = (point: number): boolean => point === 0x200e || point === 0x200f || point === 0x61c;
export const isLineSeparator = (point: number): boolean => point === 0x2028 || point === 0x2029;

const ignorable = lazyPattern(String.raw`[\p{Default_Ignorable_Code_Point}\ufff9-\ufffb]`);

/** Whether a character shows as nothing, or acts on the display. Odd spaces are not counted. */
export function isInvisible(point: number): boolean {
  if (point < 0x300) return isControl(point) || point === 0xad;
  return isLineSeparator(point) || ignorable().test(String.fromCodePoint(point));
}

export function nameOf(point: number): string {
  return (
    NAMES[point] ??
    (isControl(point) ? "control character" : isOddSpace(point) ? "Unicode space" : "invisible character")
  );
}

/** "a no-break space (U+00A0)" */
export function describeCharacter(point: number): string {
  const name = nameOf(point);
  return `${/^[aeioA]/.test(name) ? "an" : "a"} ${name} (${codeOf(point)})`;
}

const emoji = lazyPattern(String.raw`[\p{Extended_Pictographic}\p{Emoji_Modifier}\ufe0f\u20e3]`);
// Arabic through Myanmar, Khmer, Mongolian and the Arabic presentation forms: scripts that spell with joiners.
const JOINING_SCRIPT = /[\u0590-\u109f\u1780-\u18af\ufb1d-\ufdff\ufe70-\ufefc]/;
const SPACELESS_SCRIPT = /[\u0e00-\u109f\u1780-\u17ff]/;
export const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const isTag = (point: number): boolean => point >= 0xe0020 && point <= 0xe007f;
const isSelector = (point: number): boolean =>
  (point >= 0xfe00 && point <= 0xfe0f) ||
  (point >= 0x180b && point <= 0x180f) ||
  (point >= 0xe0100 && point <= 0xe01ef);

const characterOf = (point: number): string => (point < 0 ? "" : String.fromCodePoint(point));

/** Whether the invisible character at `at` is part of how the text around it is spelled: an emoji, or a script. */
export function belongsInText(bytes: Uint8Array, at: number): boolean {
  const point = codePointAt(bytes, at);
  const previous = at > 0 ? codePointAt(bytes, characterStart(bytes, at - 1)) : -1;
  const before = characterOf(previous);
  const after = characterOf(codePointAt(bytes, at + sequenceLength(bytes, at)));
  if (point === 0x200d && emoji().test(before) && emoji().test(after)) return true;
  if (point === 0x200c || point === 0x200d) return JOINING_SCRIPT.test(before) || JOINING_SCRIPT.test(after);
  if (point === 0x200b) return SPACELESS_SCRIPT.test(before) && SPACELESS_SCRIPT.test(after);
  if (isBidiMark(point)) return RIGHT_TO_LEFT.test(before) || RIGHT_TO_LEFT.test(after);
  if (isSelector(point)) return (previous > 0x7f && !isSelector(previous)) || after === "\u20e3";
  if (!isTag(point)) return false;
  // The flag of a region is a black flag and at most seven tags, of four bytes each.
  let flag = at - 4;
  while (at - flag < 28 && isTag(codePointAt(bytes, flag))) flag -= 4;
  return codePointAt(bytes, flag) === 0x1f3f4;
}

const LOOK_ALIKES = "АВЕКМНОРСТХУІЈЅаеорсухіјѕΑΒΕΖΗΙΚΜΝΟΡΤΥΧον‐‑–—−";
const LOOKS_LIKE = "ABEKMHOPCTXYIJSaeopcyxijsABEZHIKMNOPTYXov-----";

/** The ASCII character that this one is easily taken for. */
export function asciiTwin(character: string): string | undefined {
  const point = character.codePointAt(0) ?? 0;
  if (point >= 0xff01 && point <= 0xff5e) return String.fromCharCode(point - 0xfee0);
  return point < 0x80 ? undefined : LOOKS_LIKE[LOOK_ALIKES.indexOf(character)];
}
