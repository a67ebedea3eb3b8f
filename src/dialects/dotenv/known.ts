import { decode } from "../../source/utf8.js";
import type { Reader } from "../../syntax/reader.js";
import type { Dialect } from "../../syntax/dialect.js";
import { HAS_DOLLAR, type Item } from "../../syntax/item.js";
import { type Reading, STAND_IN } from "../../syntax/loader.js";
import { PLAIN_SPELLING } from "../../syntax/spelling.js";
import type { Scalar } from "../../syntax/value.js";
import { isInertFor, type Read, readerOf, readsAlike, setsOnlyFor } from "./agreement.js";
import { audienceOf, DotenvAuditor, learntAtFirst } from "./auditor.js";
import { dotenv } from "./index.js";
import { spellingsOf } from "./respell.js";

/** The dialect of files whose loaders are known. Its checks ask them, and its safe fixes keep their values too. */
export function dotenvReadBy(loaders: readonly Reader[]): Dialect {
  const audience = audienceOf(loaders, learntAtFirst(loaders));
  const usual = dotenv.loaders!;
  const readers = (): Read[] => loaders.map(({ loader }) => readerOf(loader));
  return {
    ...dotenv,
    loaders: {
      ...usual,
      keepsValues: (before, after) =>
        usual.keepsValues(before, after) && readsAlike(readers(), decode(before), decode(after)),
      readers: loaders,
      audit: (bytes) => new DotenvAuditor(bytes, audience),
    },
  };
}

/** The dialect of a document that is read as the first of these loaders reads it, and written for all of them. */
export function dotenvDocumentFor(loaders: readonly Reader[]): Dialect {
  const readers = loaders.map(({ loader }) => readerOf(loader));
  const readings = new WeakMap<Uint8Array, Reading>();
  const isInert = (spelling: string, value: string): boolean => isInertFor(readers, spelling, value);

  function value(bytes: Uint8Array, item: Item): Scalar {
    const key = decode(bytes, item.keyStart, item.keyEnd);
    const alone = readers[0]!(`${decode(bytes, item.start, item.end)}\n`);
    if (item.traits & HAS_DOLLAR && !readings.has(bytes)) readings.set(bytes, readers[0]!(decode(bytes)));
    const got = (item.traits & HAS_DOLLAR ? readings.get(bytes)!.values.get(key) : undefined) ?? alone.values.get(key);
    return typeof got === "string" && !got.includes(STAND_IN) ? got : dotenv.value(bytes, item);
  }

  return {
    ...dotenv,
    value,
    spelling: {
      ...dotenv.spelling,
      values: (wanted, around) =>
        PLAIN_SPELLING.values(wanted, around).flatMap((text) => {
          const usual = dotenv.spelling.values(text, around);
          const all = [...usual, ...spellingsOf([text], "").map((candidate) => candidate.text)];
          return all.filter((spelling) => isInert(spelling, text));
        }),
    },
    loaders: {
      ...dotenv.loaders!,
      isInert,
      setsOnly: (...change) => setsOnlyFor(readers, ...change),
      // What stands beside a value, such as `export` or a comment, matters to some loaders, so every change is checked.
      findLooseQuote: () => 0,
    },
  };
}
