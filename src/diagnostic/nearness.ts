import { closest } from "./suggest.js";

const withoutDigits = (text: string): string => text.replace(/\d+/g, "0");

/** The name that a word misspells. The bound is tight, since the word may well be right and only unknown to us. */
export function misspelled(word: string, names: Iterable<string>): string | undefined {
  const near = closest(word, names, word.length < 3 ? 0 : word.length < 8 ? 1 : 2);
  // `HOST_1` and `HOST_2` are two names, not one misspelled.
  return near !== undefined && withoutDigits(near) !== withoutDigits(word) ? near : undefined;
}

const abbreviates = (short: string, long: string): boolean =>
  short.length >= 3 && long.toLowerCase().startsWith(short.toLowerCase()) && /^[a-z]+$/i.test(long.slice(short.length));

/** The one choice that a value misspells, abbreviates or spells out. Where two are as likely, there is none. */
export function nearestChoice(value: string, choices: readonly string[]): string | undefined {
  const word = value.trim();
  if (choices.includes(word)) return word;
  const limit = word.length < 3 ? 0 : Math.floor(word.length / 3);
  const near = closest(word, choices, limit);
  if (near === undefined) {
    const related = choices.filter((choice) => abbreviates(word, choice) || abbreviates(choice, word));
    return related.length === 1 ? related[0] : undefined;
  }
  const isTie = closest(word, choices.toReversed(), limit) !== near;
  return isTie || withoutDigits(near) === withoutDigits(word) ? undefined : near;
}
