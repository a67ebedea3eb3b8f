import { dotenvGrammar } from "../dialects/dotenv/index.js";
import { APOSTROPHE, bomLength } from "../source/bytes.js";
import { decode } from "../source/utf8.js";
import { openSource } from "../syntax/scan.js";
import { referencesIn } from "./references.js";
import type { EnvEntry, EnvFile } from "./types.js";

const NAME_ALONE = /^\s*(?:export\s+)?([\w.-]+)\s*$/;

function entriesIn(file: EnvFile): EnvEntry[] {
  const { source } = file;
  const { bytes } = source;
  const entries: EnvEntry[] = [];
  if (!source.isText) return entries;
  dotenvGrammar.parse(bytes, bomLength(bytes), {
    ignoresRepeats: true,
    pair({ keyStart, keyEnd, valueStart, valueEnd }) {
      const value = { start: valueStart, end: valueEnd };
      const uses = bytes[valueStart] === APOSTROPHE ? [] : referencesIn(file, value);
      entries.push({
        name: decode(bytes, keyStart, keyEnd),
        file,
        span: { start: keyStart, end: keyEnd },
        value,
        uses,
      });
    },
    // Compose and Docker take the value of a name that stands alone from outside the file.
    fault({ kind, start }) {
      if (kind !== "missing-operator") return;
      const line = source.lineAround(start);
      const text = decode(bytes, line.start, line.end);
      const name = NAME_ALONE.exec(text)?.[1];
      if (name === undefined) return;
      const end = line.start + text.lastIndexOf(name) + name.length;
      const place = { name, file, span: { start: end - name.length, end } };
      entries.push({ ...place, value: { start: end, end }, uses: [{ ...place, form: "passed", field: [] }] });
    },
  });
  return entries;
}

/** `name` is the path as a report shows it. The file is parsed when its entries are first asked for. */
export function readEnvFile(path: string, name: string, bytes: Uint8Array): EnvFile {
  let entries: EnvEntry[] | undefined;
  return {
    path,
    source: openSource(name, bytes, dotenvGrammar),
    text: decode(bytes),
    get entries() {
      return (entries ??= entriesIn(this));
    },
  };
}
