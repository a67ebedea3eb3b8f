import { BACKSLASH, bomLength, endOfLine, startOfLine, startOfNextLine } from "../../source/bytes.js";
import { decode } from "../../source/utf8.js";
import type { Verdict } from "../../syntax/audit.js";
import type { Reader } from "../../syntax/reader.js";
import type { Fault } from "../../syntax/fault.js";
import { bareLength } from "./entry.js";
import { meaningOf } from "./meaning.js";
import { type Probe, probeFor, type Surround, tryOn, verdictsOn } from "./probe.js";

const LONGEST = 4000;

/** The lines of the statement that holds `at`: a shell and systemd join those that end in a backslash. */
function statementAround(bytes: Uint8Array, at: number): string {
  const goesOn = (start: number): boolean => bytes[endOfLine(bytes, start) - 1] === BACKSLASH;
  let start = startOfLine(bytes, at);
  while (start > 0 && at - start < LONGEST && goesOn(startOfLine(bytes, start - 1)))
    start = startOfLine(bytes, start - 1);
  let last = at;
  while (last < bytes.length && last - at < LONGEST && goesOn(last)) last = startOfNextLine(bytes, last);
  return decode(bytes, Math.max(start, bomLength(bytes)), endOfLine(bytes, last)).replaceAll("\r\n", "\n");
}

/** What the loaders make of a line that our parser rejects. Some read more than it does: `KEY: value`, `2FA=on`. */
export function judgeFault(
  loaders: readonly Reader[],
  bytes: Uint8Array,
  fault: Fault,
  around: Surround,
): Verdict[] | undefined {
  const harmless = (key: string, expected: string[] = []): Probe => ({
    ...probeFor(key, { readings: [] }, around),
    expected,
  });
  if (fault.kind === "bom") {
    const first = statementAround(bytes, fault.end);
    const isEntry = /^\s*[^\s#]/.test(first);
    return verdictsOn(
      loaders,
      isEntry ? "\ufeffA=x" : `\ufeff${first.replace(/#.*/s, "# x")}`,
      isEntry ? harmless("A", ["x"]) : harmless(""),
    );
  }
  if (fault.kind === "missing-final-eol" || fault.kind === "invalid-utf8" || fault.kind === "invalid-character")
    return undefined;
  const lines = statementAround(bytes, fault.start);
  if (lines.length > LONGEST) return undefined;

  const bare = /^\s*(?:export\s+)?([\w.-]+)\s*(?:#.*)?$/.exec(lines)?.[1];
  // Docker and Compose pass such a key through from the environment.
  if (bare !== undefined && fault.kind === "missing-operator" && fault.cause === "bare-key") {
    const passes = ({ by }: Verdict): boolean =>
      by.loader.read(`${lines}\n`, new Map([[bare, "x"]])).values.get(bare) === "x";
    const verdicts = verdictsOn(loaders, lines, harmless(bare));
    const isKnown = ({ by }: Verdict): boolean => by.loader.read(`${lines}\n`, new Map()).values.has(bare);
    const left = verdicts.filter((verdict) => isKnown(verdict) || !passes(verdict));
    return left.map((verdict) => (isKnown(verdict) ? { ...verdict, outcome: "misreads" } : verdict));
  }

  const entry = /^(\s*(?:export\s+)?)([\p{L}\w.:-]*[\p{L}\w.-])(\s*=\s*|:\s+)(.*)$/su.exec(lines);
  if (entry) {
    const [, , key = "", , rest = ""] = entry;
    const joined = rest.replaceAll("\\\n", "");
    const quoted = /^(["'`]).*\1(?=\s*(?:#.*)?$)/s.exec(joined)?.[0];
    const hasSeveral = /["'`][;,]?\s+(?:export\s+)?[\w.-]+=/.test(joined);
    const isClear = (quoted !== undefined && !hasSeveral) || !/^["'`]/.test(joined);
    const value = quoted ?? joined.slice(0, bareLength(joined, false));
    const verdicts = verdictsOn(
      loaders,
      lines,
      probeFor(key, isClear ? meaningOf(key, value, around.placeOf) : { readings: [] }, around),
    );
    return isClear || verdicts.length > 0 ? verdicts : undefined;
  }
  // systemd has comments that start with `;`.
  const others = /^\s*;/.test(lines) ? loaders.filter(({ loader }) => loader.name !== "systemd") : loaders;
  return others.map((by) => tryOn(by, lines, harmless("")) ?? { by, outcome: "drops", runs: false });
}
