import { readEnvFile } from "../../../src/compose/env-file.js";
import { referencesIn } from "../../../src/compose/references.js";
import type { EnvEntry, EnvFile, Use } from "../../../src/compose/types.js";
import { misspelled } from "../../../src/diagnostic/nearness.js";
import type { Description, LintFile, Visitor } from "../../../src/lint/rule.js";
import { APOSTROPHE, BACKSLASH, BACKTICK, OPEN_BRACE } from "../../../src/source/bytes.js";
import { replace, type Span } from "../../../src/source/span.js";
import { byteString } from "../../../src/source/utf8.js";
import { HAS_DOLLAR } from "../../../src/syntax/item.js";
import { dialectOfWalked } from "../../../src/syntax/names.js";
import { keysFilledBefore, modesOf } from "../../../src/syntax/order.js";
import { handsOn, type Reader } from "../../../src/syntax/reader.js";
import { openSource } from "../../../src/syntax/scan.js";
import { nameOf } from "../../compose/shared.js";
import { rewrite } from "../../shared/describing.js";
import { commentedKeys, isUsualInEnvironment, nameSpanOf } from "./shared.js";

/** Each name is compared with each key, and tried on whole files. These bounds keep that quick. */
const LARGEST = 2 ** 17;
const MOST_NAMES = 50;

export interface Unset extends Span {
  use: Use;
  /** The entry that was most likely meant. */
  meant: EnvEntry;
  /** Where that entry has the right name: who reads it too late. */
  by?: Reader;
}

/** A reference to a variable that the file does not set, in the value of `key`. */
interface Open {
  use: Use;
  key: string;
}

/** A `$name` without braces may well be part of a password, which other rules judge. */
function isPlainReference({ name, form, span }: Use, bytes: Uint8Array): boolean {
  if (form !== "plain" || bytes[span.start - 1] === BACKSLASH) return false;
  return bytes[span.start + 1] === OPEN_BRACE || /^[A-Z]+(?:_[A-Z\d]+)+$/.test(name);
}

function envFilesBeside({ around }: LintFile): EnvFile[] {
  return (around?.namesIn(".") ?? []).flatMap((name) => {
    const other = dialectOfWalked(name) === "dotenv" && name !== nameOf(around!.path) && around!.read(name, LARGEST);
    return other ? readEnvFile(name, other.name, other.bytes) : [];
  });
}

const entryOf = (name: string, files: readonly EnvFile[]): EnvEntry | undefined =>
  files.flatMap(({ entries }) => entries).findLast((entry) => entry.name === name);

/** `API_URL` and `APP_URL` are two names, since one letter makes another word of a short one. */
function areSiblings(a: string, b: string): boolean {
  const [ours, theirs] = [a, b].map((name) => name.toUpperCase().split("_")) as [string[], string[]];
  const letters = (word: string): string => [...word].sort().join("");
  return ours.some((word, index) => {
    const other = theirs[index] ?? "";
    return (
      ours.length === theirs.length && Math.max(word.length, other.length) <= 3 && letters(word) !== letters(other)
    );
  });
}

function findLateEntry(name: string, key: string, own: EnvFile, others: EnvFile[], readers: readonly Reader[]) {
  const byName = new Map([own, ...others].map((file) => [file.path, file]));
  for (const by of readers) {
    if (!by.order || !handsOn(by, key)) continue;
    for (const mode of modesOf(by.order, [own.path], (each) => byName.has(each))) {
      const files = mode.files.flatMap((each) => byName.get(each) ?? []);
      const meant = files.includes(own) && entryOf(key, files)?.file === own && entryOf(name, files);
      const texts = files.map(({ text }) => text);
      if (meant && keysFilledBefore(name, by.order, texts).has(key)) return { meant, by };
    }
  }
  return undefined;
}

function* judge(open: readonly Open[], file: LintFile): Generator<Unset> {
  const { bytes, source, around, dialect } = file;
  const own = readEnvFile(nameOf(around?.path ?? source.name), source.name, bytes);
  const others = envFilesBeside(file);
  const all = [...others, own];
  const entries = new Map(all.flatMap((each) => each.entries.map((entry) => [entry.name, entry])));
  const optional = new Set(all.flatMap(commentedKeys));
  for (const { use, key } of open) {
    const { name } = use;
    const { start, end } = use.span;
    if (entries.has(name)) {
      const late = findLateEntry(name, key, own, others, dialect.loaders!.readers);
      if (late) yield { start, end, use, ...late };
    } else if (!optional.has(name) && !isUsualInEnvironment(name)) {
      // `DB_URL=${DB_URI}` gives a variable of the environment another name.
      const candidates = [...entries.keys()].filter((each) => each !== key);
      const near = misspelled(name, candidates);
      if (near && !areSiblings(name, near)) yield { start, end, use, meant: entries.get(near)! };
    }
  }
}

export function create(file: LintFile, report: (detail: Unset) => void): Visitor | undefined {
  const { bytes, source } = file;
  if (file.isPart || bytes.length > LARGEST || !file.dialect.loaders) return undefined;
  const keys = new Set<string>();
  const open = new Map<string, Open>();
  return {
    pair(item) {
      const key = byteString(bytes, item.keyStart, item.keyEnd);
      keys.add(key);
      if (!(item.traits & HAS_DOLLAR) || bytes[item.valueStart] === APOSTROPHE || bytes[item.valueStart] === BACKTICK)
        return;
      for (const use of referencesIn({ path: source.name, source }, { start: item.valueStart, end: item.valueEnd }))
        if (!keys.has(use.name) && !open.has(use.name) && isPlainReference(use, bytes))
          open.set(use.name, { use, key });
    },
    end() {
      const unset = [...open.values()].filter(({ use }) => !keys.has(use.name) && !file.isMasked(nameSpanOf(use)));
      if (unset.length > 0) for (const each of judge(unset.slice(0, MOST_NAMES), file)) report(each);
    },
  };
}

export function describe({ use, meant, by }: Unset, file: LintFile): Description {
  const { name, bytes } = meant.file.source;
  const place = { ...meant.span, ...(bytes !== file.bytes && { source: openSource(name, bytes, file.dialect) }) };
  const variable = file.show(use.name);
  if (!by)
    return {
      message: `no env file here sets ${variable}`,
      label: "this is empty, unless the environment sets it",
      labels: [{ ...place, message: "this key is nearly the same" }],
      ...rewrite(`use \`${meant.name}\``, [replace(nameSpanOf(use), meant.name)], "if that key is meant,"),
    };
  const other = file.show(meant.file.path);
  // The other file may be one that is committed, so no secret is sent there.
  const move = file.isMasked(file.source.lineAround(use.span.start)) ? "" : `, or move the line to the end of ${other}`;
  return {
    message: `${by.title} fills in ${variable} before it has read ${other}, which sets it`,
    label: "not set yet",
    labels: [{ ...place, message: "this is read too late" }],
    help: `set ${variable} above this line${move}`,
  };
}
