import { APOSTROPHE, BACKSLASH, bomLength, byteSet, QUOTE } from "../source/bytes.js";
import { decode } from "../source/utf8.js";
import { HAS_QUOTE } from "../syntax/item.js";
import type { Loader } from "../syntax/loader.js";
import { dotenv } from "./models/dotenv.js";
import { node } from "./models/node.js";
import { node20 } from "./models/node-20.js";
import { python } from "./models/python.js";
import { shell } from "./models/shell.js";
import { parseDotenv } from "../dialects/dotenv/parser.js";

const NO_VARIABLES = new Map<string, string>();

/** The programs that a safe fix or a new value must serve, whoever else reads the file. */
export const USUAL_LOADERS: Loader[] = [dotenv, node, python, shell, node20];

/** Whether each loader takes this text for one plain value: nothing is expanded, run or left over. */
export function isInertFor(loaders: readonly Loader[], spelling: string, value: string): boolean {
  // python-dotenv reads a final backslash on to the next quote, so a line with each kind follows.
  return loaders.every((loader) => {
    const { values, commands, unknown } = loader.read(`A=${spelling}\nB='b'\nC="c"\n`, NO_VARIABLES);
    return values.size === 3 && values.get("A") === value && commands.length === 0 && !unknown;
  });
}

/** Whether setting some keys has left the others alone, and no loader gets other values for them. */
export function setsOnlyFor(
  loaders: readonly Loader[],
  oldBytes: Uint8Array,
  newBytes: Uint8Array,
  values: ReadonlyMap<string, string>,
): boolean {
  const [before, after] = [decode(oldBytes), decode(newBytes)];
  return (
    readsAlike(loaders, before, after, values) &&
    loaders.every((loader) => {
      const [{ values: old, refusal }, now] = [
        loader.read(before, NO_VARIABLES),
        loader.read(after, NO_VARIABLES).values,
      ];
      const isOwn = [...values].every(([key, value]) => (now.get(key) ?? value).replace(/\r$/, "") === value);
      // A loader that gave up on the old value now reaches the keys after it.
      const isExpected = (other: string): boolean => values.has(other) || old.has(other) || !isRealKey(other);
      return isOwn && (refusal !== undefined || [...now.keys()].every(isExpected));
    })
  );
}

/** A byte order mark, or a line that Node joins to the next, makes a key that no program asks for. */
const isRealKey = (key: string): boolean => /^[\w.-]+$/.test(key);

function lineAround(text: string, at: number): string {
  const start = at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
  return text.slice(start, text.indexOf("\n", at) >>> 0).trimEnd();
}

/** Whether each loader still gets every value that it got, other than those of `except`, and runs no new line. */
export function readsAlike(
  loaders: readonly Loader[],
  before: string,
  after: string,
  except?: ReadonlyMap<string, unknown>,
): boolean {
  return loaders.every((loader) => {
    const [old, now] = [loader.read(before, NO_VARIABLES), loader.read(after, NO_VARIABLES)];
    const ran = new Set(old.commands.map(({ at }) => lineAround(before, at)));
    if ((now.refusal && !old.refusal) || now.commands.some(({ at }) => !ran.has(lineAround(after, at)))) return false;
    for (const [key, value] of old.values)
      if (!except?.has(key) && now.values.get(key) !== value && isRealKey(key)) return false;
    return true;
  });
}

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
