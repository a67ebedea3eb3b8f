import { APOSTROPHE, BACKSLASH, bomLength, byteSet, QUOTE } from "../../source/bytes.js";
import { decode } from "../../source/utf8.js";
import type { Loaders } from "../../syntax/dialect.js";
import { HAS_QUOTE } from "../../syntax/item.js";
import type { Loader, Reading } from "../../syntax/loader.js";
import { dotenv } from "../../loaders/models/dotenv.js";
import { node, readAsNode20 } from "../../loaders/models/node.js";
import { python } from "../../loaders/models/python.js";
import { shell } from "../../loaders/models/shell.js";
import { parseDotenv } from "./parser.js";

const NO_VARIABLES = new Map<string, string>();

export type Read = (text: string) => Reading;

export const readerOf =
  (loader: Loader): Read =>
  (text) =>
    loader.read(text, NO_VARIABLES);

/** The programs that a safe fix or a new value must serve, whoever else reads the file. */
const USUAL: Read[] = [...[dotenv, node, python, shell].map(readerOf), (text) => readAsNode20(text)];

/** Whether each reader takes this text for one plain value: nothing is expanded, run or left over. */
export function isInertFor(readers: readonly Read[], spelling: string, value: string): boolean {
  // python-dotenv reads a final backslash on to the next quote, so a line with each kind follows.
  return readers.every((read) => {
    const { values, commands, unknown } = read(`A=${spelling}\nB='b'\nC="c"\n`);
    return values.size === 3 && values.get("A") === value && commands.length === 0 && !unknown;
  });
}

/** Whether setting some keys has left the others alone, and no reader gets other values for them. */
export function setsOnlyFor(
  readers: readonly Read[],
  oldBytes: Uint8Array,
  newBytes: Uint8Array,
  values: ReadonlyMap<string, string>,
): boolean {
  const [before, after] = [decode(oldBytes), decode(newBytes)];
  return (
    readsAlike(readers, before, after, values) &&
    readers.every((read) => {
      const [{ values: old, refusal }, now] = [read(before), read(after).values];
      const isOwn = [...values].every(([key, value]) => (now.get(key) ?? value).replace(/\r$/, "") === value);
      // A reader that gave up on the old value now reaches the keys after it.
      const isExpected = (other: string): boolean => values.has(other) || old.has(other) || !isRealKey(other);
      return isOwn && (refusal !== undefined || [...now.keys()].every(isExpected));
    })
  );
}

export const isInert: Loaders["isInert"] = (spelling, value) => isInertFor(USUAL, spelling, value);
export const setsOnly: Loaders["setsOnly"] = (...change) => setsOnlyFor(USUAL, ...change);

/** A byte order mark, or a line that Node joins to the next, makes a key that no program asks for. */
const isRealKey = (key: string): boolean => /^[\w.-]+$/.test(key);

function lineAround(text: string, at: number): string {
  const start = at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
  return text.slice(start, text.indexOf("\n", at) >>> 0).trimEnd();
}

/** Whether each reader still gets every value that it got, other than those of `except`, and runs no new line. */
export function readsAlike(
  readers: readonly Read[],
  before: string,
  after: string,
  except?: ReadonlyMap<string, unknown>,
): boolean {
  return readers.every((read) => {
    const [old, now] = [read(before), read(after)];
    const ran = new Set(old.commands.map(({ at }) => lineAround(before, at)));
    if ((now.refusal && !old.refusal) || now.commands.some(({ at }) => !ran.has(lineAround(after, at)))) return false;
    for (const [key, value] of old.values)
      if (!except?.has(key) && now.values.get(key) !== value && isRealKey(key)) return false;
    return true;
  });
}

export const keepsValues = (before: Uint8Array, after: Uint8Array): boolean =>
  readsAlike(USUAL, decode(before), decode(after));

const ANY_QUOTE = byteSet("\"'`");
const ENDS_IN_DOUBLE = byteSet('"`');
const ENDS_IN_SINGLE = byteSet("'");

/** Whether a value is in one pair of quotes or has none, and no backslash comes last. */
function isClosed(bytes: Uint8Array, start: number, end: number): boolean {
  const quote = bytes[start];
  const width = (quote === QUOTE || quote === APOSTROPHE) && end - start > 1 && bytes[end - 1] === quote ? 1 : 0;
  const stops = width === 0 ? ANY_QUOTE : quote === QUOTE ? ENDS_IN_DOUBLE : ENDS_IN_SINGLE;
  for (let at = start + width; at < end - width; at++) if (stops[bytes[at]!]) return false;
  return start === end || bytes[end - width - 1] !== BACKSLASH;
}

/** The first entry or broken line from which some loader may read on into the lines after it. */
export function findLooseQuote(bytes: Uint8Array): number | undefined {
  let first: number | undefined;
  parseDotenv(bytes, bomLength(bytes), {
    fault({ kind, start }) {
      if (kind !== "missing-final-eol") first ??= start;
    },
    pair({ start, valueStart, valueEnd, end, traits }) {
      if (first !== undefined || !(traits & HAS_QUOTE || bytes[end - 1] === BACKSLASH)) return;
      if (!isClosed(bytes, valueStart, valueEnd)) first = start;
    },
  });
  return first;
}
