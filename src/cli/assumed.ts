import { DIALECTS } from "../dialects/all.js";
import { byteString } from "../source/utf8.js";
import type { DialectName } from "../syntax/names.js";
import { openSource, scan } from "../syntax/scan.js";

/** In the order in which they are named. Almost any words are valid KDL, so it needs a block or a string to count. */
const CANDIDATES: [name: DialectName, title: string, sign: RegExp][] = [
  ["dotenv", "dotenv", /^\s*(?:export |[A-Z][A-Z\d_]*=)/m],
  ["kevs", "KEVS", /;\s*$/m],
  ["voll", "VOLL", /=/],
  ["dotenv", "dotenv", /=/],
  ["ecf", "ECF", /^format /],
  ["kdl", "KDL", /\{|^\s*[\w-]+ (?:["#\d]|\w+=)/m],
];

/** The dialects other than Kv in which a file has no syntax error, the likeliest first. */
export function fittingDialects(bytes: Uint8Array): { name: DialectName; title: string }[] {
  const head = byteString(bytes, 0, 4096);
  const fitting = new Map<DialectName, string>();
  for (const [name, title, sign] of CANDIDATES) {
    if (fitting.has(name) || !sign.test(head)) continue;
    const dialect = DIALECTS[name](bytes);
    let isClean = true;
    scan(openSource("", bytes, dialect), dialect, {
      pair() {},
      fault({ kind }) {
        isClean &&= name === "dotenv" && (kind === "bom" || kind === "missing-final-eol");
      },
    });
    if (isClean) fitting.set(name, title);
  }
  return Array.from(fitting, ([name, title]) => ({ name, title }));
}

export function describeAssumption(file: string, bytes: Uint8Array): string {
  const [best] = fittingDialects(bytes);
  const assumed = `Kv was assumed for ${file}, since its name gives no dialect.`;
  return best
    ? `${assumed} It has no errors as ${best.title}: if it is that, pass \`--dialect ${best.name}\`.`
    : `${assumed} If it is something else, say so with \`--dialect\`.`;
}
