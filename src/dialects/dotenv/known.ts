import { decode } from "../../source/utf8.js";
import type { KnownLoader } from "../../syntax/audit.js";
import type { Dialect } from "../../syntax/dialect.js";
import { HAS_DOLLAR, type Item } from "../../syntax/item.js";
import type { LoaderName } from "../../syntax/loader-names.js";
import { type Reading, STAND_IN } from "../../syntax/loader.js";
import { PLAIN_SPELLING } from "../../syntax/spelling.js";
import type { Scalar } from "../../syntax/value.js";
import { isInertFor, type Read, readerOf, readsAlike, setsOnlyFor } from "./agreement.js";
import { audienceOf, DotenvAuditor, type Learnt, learntAtFirst } from "./auditor.js";
import { dotenv } from "./index.js";
import { LOADERS } from "./loaders/index.js";
import { spellingsOf } from "./respell.js";

export const knownLoader = (name: LoaderName, origin?: string, prefix?: string): KnownLoader => ({
  name,
  get loader() {
    return LOADERS[name];
  },
  origin,
  prefix,
});

/** What has been learnt of each set of loaders, for a caller with many projects to keep. */
export type Summaries = Map<string, Learnt>;

/** The dialect of files whose loaders are known. Its checks ask them, and its safe fixes keep their values too. */
export function dotenvReadBy(loaders: readonly KnownLoader[], summaries: Summaries = new Map()): Dialect {
  const kind = loaders.map(({ name, origin, prefix }) => [name, origin === undefined, prefix]).join();
  const learnt = summaries.get(kind) ?? learntAtFirst(loaders);
  summaries.set(kind, learnt);
  const audience = audienceOf(loaders, learnt);
  const usual = dotenv.loaders!;
  const readers = (): Read[] => loaders.map(({ loader }) => readerOf(loader));
  return {
    ...dotenv,
    loaders: {
      ...usual,
      keepsValues: (before, after) =>
        usual.keepsValues(before, after) && readsAlike(readers(), decode(before), decode(after)),
      known: loaders,
      audit: (bytes) => new DotenvAuditor(bytes, audience),
    },
  };
}

/** The dialect of a document that is read as the first of these loaders reads it, and written for all of them. */
export function dotenvDocumentFor(loaders: readonly KnownLoader[]): Dialect {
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
