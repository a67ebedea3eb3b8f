import { type ByteEdit, type Span, spanAt } from "./span.js";
import { byteString, findInvalid } from "./utf8.js";

// Bytes 0x80 to 0x9F. A space stands for a byte that the code page leaves undefined.
const WINDOWS_1252 = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

/** French, German, Spanish, Portuguese, Italian and the Nordic languages. A word keeps to one of them. */
const ALPHABETS = ["àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúü", "àáâãçéêíóôõú", "àèéìòù", "åäæöøé"];
const SIGNS = "€£¥§©®™°±×«»¡¿·•–—…‘’“”„ºª²³½µ\u00a0";
const MOST_RUNS = 2000;

const decodeByte = (byte: string): string => WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;

function isWesternWord(word: string): boolean {
  const accented = [...word.toLowerCase().replace(/[a-z]/g, "")];
  const hasPlainLetter = accented.length < word.length || /^[àéèåöÀÉÈ]$/.test(word);
  const hasInnerCapital = /[a-zß-ÿ][À-Þ]|^[À-Þ][A-Z][À-Þ][a-z]/.test(word);
  return (
    accented.length === 0 ||
    (hasPlainLetter &&
      !hasInnerCapital &&
      ALPHABETS.some((letters) => accented.every((each) => letters.includes(each))))
  );
}

/** Other code pages give signs inside words, quotes that do not pair, and words of accents alone. */
function isWestern(line: string): boolean {
  const words = line.match(/[A-Za-zÀ-ÖØ-öø-ÿŒœ]+/g) ?? [];
  const signs = [...line.replace(/[\0-\x7fÀ-ÖØ-öø-ÿŒœ]/g, "")];
  const hasSignInWord = /[A-Za-zÀ-ÿ][£¥§©°±«»¡¿•‘“”„ºª²³½µ][A-Za-zÀ-ÿ]|[£¥][A-Za-zÀ-ÿ]/.test(line);
  return (
    words.every(isWesternWord) &&
    signs.every((sign) => SIGNS.includes(sign)) &&
    !hasSignInWord &&
    signs.filter((sign) => "“”„".includes(sign)).length % 2 === 0
  );
}

/** What a file with bytes that are not UTF-8 is, judged as a whole. */
export type Legacy = { type: "western"; edits: ByteEdit[] } | { type: "mixed" | "unknown" };

export function judgeLegacy(bytes: Uint8Array, range: Span = spanAt(0, bytes.length)): Legacy | undefined {
  if (!findInvalid(bytes, range.start, range.end)) return undefined;
  // A byte order mark is the editor's doing, and says nothing of the text.
  const text = byteString(bytes, range.start, range.end).replace(/^\xef\xbb\xbf/, "   ");
  const edits: ByteEdit[] = [];
  let isMixed = false;
  let lineEnd = 0;
  for (const { 0: run, index } of text.matchAll(/[\x80-\xff]+/g)) {
    const start = range.start + index;
    const end = start + run.length;
    if (!findInvalid(bytes, start, end)) {
      isMixed = true;
      continue;
    }
    const spelled = run.slice(0, 3).replace(/./gs, decodeByte);
    if (run.length > 2 || spelled.includes(" ") || edits.push({ start, end, text: spelled }) > MOST_RUNS)
      return { type: "unknown" };
    if (index < lineEnd) continue;
    lineEnd = text.indexOf("\n", index) >>> 0;
    const line = text.slice(text.lastIndexOf("\n", index) + 1, lineEnd);
    if (!isWestern(line.replace(/[\x80-\x9f]/g, decodeByte))) return { type: "unknown" };
  }
  return isMixed ? { type: "mixed" } : { type: "western", edits };
}
