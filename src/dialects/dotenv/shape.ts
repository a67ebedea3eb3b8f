import { BACKSLASH, byteSet, DOLLAR, find, LF, OPEN_BRACE, QUOTE, trimBlanks, ZERO } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import { HAS_BLANK, HAS_DOLLAR, HAS_QUOTE, type Item, PLAIN } from "../../syntax/item.js";
import { HASH_SEED, hashOf, hashStep } from "../../syntax/key-table.js";
import { holdsSecret, type Place, USUAL_VARIABLES } from "./meaning.js";
import { LONG_LINE } from "./parser.js";
import { placeFrom, type Variables } from "./variables.js";

// Loaders act on punctuation, so entries that differ only in their letters and digits get one verdict. A shape is a
// hash of all else. That spares the models nearly every line of a large file, and makes no string for one.

const DIGIT = 1;
const SMALL = 2;
const CAPITAL = 4;
const UNDERSCORE = 8;
/** Punctuation that no loader acts on, unless the line has some that is `DELICATE`. */
const QUIET = 16;
const WORD = DIGIT | SMALL | CAPITAL | UNDERSCORE;

const CLASSES = new Uint8Array(256).fill(DIGIT, 0x30, 0x3a).fill(CAPITAL, 0x41, 0x5b).fill(SMALL, 0x61, 0x7b);
CLASSES[0x5f] = UNDERSCORE;
for (const character of "./:@%+,-") CLASSES[character.charCodeAt(0)] = QUIET;

const DELICATE = byteSet("$\\#{~");
const PLACES: Place[] = ["above", "below", "self", "nowhere"];
/** bash reserves some short names, such as `UID`. */
const LONGEST_RESERVED = 14;

export const BARE = 1;
export const QUOTED = 2;

/**
 * Most entries are a plain key with a plain word or a plain text in double quotes. Their traits tell that with no look at
 * their bytes. Any other entry has no kind, which is 0.
 */
export function plainKindOf(bytes: Uint8Array, item: Item, hasReservedKeys: boolean): number {
  const { start, keyStart, keyEnd, valueStart, valueEnd, end, traits } = item;
  const isPlain =
    (traits & ~(HAS_QUOTE | HAS_BLANK | PLAIN)) === 0 &&
    start === keyStart &&
    valueEnd === end &&
    end - start < LONG_LINE &&
    (start === 0 || bytes[start - 1] === LF) &&
    CLASSES[bytes[start]!] !== UNDERSCORE &&
    !(hasReservedKeys && keyEnd - start <= LONGEST_RESERVED);
  if (!isPlain) return 0;
  return (traits & ~PLAIN) === 0 ? BARE : bytes[valueStart] === QUOTE && bytes[end - 1] === QUOTE ? QUOTED : 0;
}

export class Shapes {
  private low = 0;
  private high = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly variables: () => Variables,
    private readonly hasReservedKeys: boolean,
  ) {}

  private add(value: number): void {
    this.low = hashStep(this.low, value);
    this.high = Math.imul(this.high + value, 0x5bd1e995) ^ (this.high >>> 13);
  }

  /** `context` holds whatever else the verdict depends on. */
  of(item: Item, context: number): number {
    const { bytes } = this;
    const { keyStart, keyEnd, end } = item;
    this.low = HASH_SEED;
    this.high = context + 1;
    for (let at = trimBlanks(bytes, 0, item.start); at < keyStart; at++) this.add(bytes[at]!);
    let classes = 0;
    for (let at = keyStart; at < keyEnd; at++) {
      const kind = CLASSES[bytes[at]!]!;
      classes |= kind;
      if (kind === QUIET) this.add(bytes[at]!);
    }
    const mayBeReserved = this.hasReservedKeys && keyEnd - keyStart <= LONGEST_RESERVED && !(classes & (DIGIT | SMALL));
    this.add(mayBeReserved ? item.keyHash : 256);
    // phpdotenv takes `export` only before a key of two characters or more, and Symfony no key that starts with `_`.
    this.add(Math.min(keyEnd - keyStart, 2) + 4 * CLASSES[bytes[keyStart]!]!);
    this.add(end - keyStart < LONG_LINE ? 0 : end - keyStart);

    let isInRun = false;
    for (let at = keyEnd; at < end; at++) {
      const byte = bytes[at]!;
      if (CLASSES[byte] !== 0) {
        if (!isInRun) this.add(256);
        isInRun = true;
      } else if (DELICATE[byte] === 1) {
        this.addInDetail(item);
        break;
      } else {
        this.add(byte);
        isInRun = false;
      }
    }
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }

  /** Here the meaning also turns on the kind of key, on each word's kind of letters, and on the variables named. */
  private addInDetail({ keyStart, keyEnd, keyHash, valueStart, end, traits }: Item): void {
    const { bytes } = this;
    if (traits & HAS_DOLLAR || find(bytes, BACKSLASH, keyEnd, end) < end) {
      const key = byteString(bytes, keyStart, keyEnd);
      if (holdsSecret(key) || USUAL_VARIABLES.test(key)) this.addLetters(keyStart, keyEnd);
    }
    for (let at = keyEnd; at < end;) {
      const start = at;
      let classes = 0;
      while (at < end && CLASSES[bytes[at]!]! & WORD) classes |= CLASSES[bytes[at++]!]!;
      if (at === start) {
        this.add(bytes[at++]!);
        continue;
      }
      const before = bytes[start - 1];
      const isName = before === DOLLAR || (before === OPEN_BRACE && bytes[start - 2] === DOLLAR);
      this.add(256 + classes + 16 * CLASSES[bytes[start]!]! + 256 * Math.min(at - start, 2));
      if (before === BACKSLASH) this.add(bytes[start]!);
      if (isName) this.add(PLACES.indexOf(placeFrom(this.variables().firstOf(bytes, start, at), keyStart)));
      if (isName && hashOf(bytes, start, at) === keyHash) this.add(PLACES.length);
      // A name, the first word and the word before a `$` may each be one that means something by its letters.
      if (isName || start <= valueStart + 1 || bytes[at] === DOLLAR) this.addLetters(start, at);
    }
  }

  private addLetters(start: number, end: number): void {
    const { bytes } = this;
    for (let at = start; at < end; at++) {
      const isDigit = CLASSES[bytes[at]!] === DIGIT;
      if (!isDigit || at - start < 2 || CLASSES[bytes[at - 1]!] !== DIGIT) this.add(isDigit ? ZERO : bytes[at]!);
    }
  }
}
