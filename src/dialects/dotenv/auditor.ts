import {
  APOSTROPHE,
  BACKSLASH,
  BACKTICK,
  bomLength,
  CR,
  endOfLine,
  find,
  HASH,
  LF,
  MINUS,
  QUOTE,
  skipBlanks,
  startOfNextLine,
  startsWith,
  trimBlanks,
} from "../../source/bytes.js";
import { type Span, spanAt } from "../../source/span.js";
import { byteString, decode } from "../../source/utf8.js";
import {
  type Auditor,
  type Cause,
  type Explanation,
  isFatal,
  type Misreading,
  type Verdict,
} from "../../syntax/audit.js";
import { handsOn, type Reader } from "../../syntax/reader.js";
import type { Fault } from "../../syntax/fault.js";
import { HAS_BACKSLASH, HAS_DOLLAR, HAS_QUOTE, type Item, PLAIN } from "../../syntax/item.js";
import { judgeFault } from "./broken-lines.js";
import { causeOf, placeOfCause } from "./causes.js";
import { type EntryText, entryTextOf, spansOf } from "./entry.js";
import { ENDLESS } from "../../loaders/models/run.js";
import { meaningOf, referencesIn, USUAL_VARIABLES } from "./meaning.js";
import { ALONE, judge, probeFor, type Surround, tryOn, verdictsOn } from "./probe.js";
import { endOfPemBlock } from "./quotes.js";
import { type Lookup, reorder, respell } from "./respell.js";
import { BARE, plainKindOf, QUOTED, Shapes } from "./shape.js";
import { placeFrom, Variables } from "./variables.js";

/** A larger file is not read whole by each loader, which would take many times its size. */
const WHOLE_FILE = 2 ** 18;
/** Each spelling is tried on each loader, so none is sought for a value with more references and escapes than this. */
const MOST_MARKS = 2000;
const MOST_SHAPES = 100_000;
const QUOTES = [QUOTE, APOSTROPHE, BACKTICK];

/** What is kept of a verdict for all entries of its shape. `null`: every loader reads them as meant. */
type Summary = { cause: Cause; isFatal: boolean } | null;

/** What is known of a set of loaders, which all files with that set share. */
export interface Learnt {
  summaries: Map<number, Summary>;
  /** The plain kinds of entry that all the loaders read as meant. */
  plainKinds: number;
}

/** Every loader reads a plain entry as meant, but for Docker, which keeps quotes. So a plain file needs no model. */
export function learntAtFirst(loaders: readonly Reader[]): Learnt {
  const keepsQuotes = loaders.some(({ loader }) => loader.name === "docker");
  return { summaries: new Map(), plainKinds: keepsQuotes ? BARE : BARE | QUOTED };
}

export interface Audience extends Learnt {
  loaders: readonly Reader[];
  isComplete: boolean;
  prefix: string | undefined;
  hasReservedKeys: boolean;
}

export const audienceOf = (loaders: readonly Reader[], { summaries, plainKinds }: Learnt): Audience => ({
  summaries,
  plainKinds,
  loaders,
  isComplete: loaders.every(({ isNamed }) => isNamed),
  prefix: loaders.some(({ keys }) => keys) ? "" : undefined,
  hasReservedKeys: loaders.some(({ loader }) => loader.name === "shell"),
});

const onOneKind = <T extends EntryText>(entry: T): T => ({ ...entry, value: entry.value.replaceAll("\r\n", "\n") });

export class DotenvAuditor implements Auditor {
  readonly isComplete: boolean;
  readonly spares: number;
  private readonly loaders: readonly Reader[];
  private readonly prefix: string | undefined;
  // A file of plain entries needs none of these.
  private knownVariables: Variables | undefined = undefined;
  private shapes: Shapes | undefined = undefined;
  private knownQuotes: number[] | undefined = undefined;
  private probedLineEnds: Set<boolean> | undefined = undefined;
  /** A CR at the end of an entry of one line has been judged. */
  private isCrSettled = false;
  private faultAt = -1;
  private hasReferences = false;
  private hasFinding = false;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly audience: Audience,
  ) {
    this.loaders = audience.loaders;
    this.isComplete = audience.isComplete;
    this.prefix = audience.prefix;
    this.spares = audience.plainKinds & QUOTED && !audience.hasReservedKeys ? PLAIN : 0;
  }

  private get variables(): Variables {
    return (this.knownVariables ??= new Variables(this.bytes));
  }

  private get lastQuotes(): number[] {
    return (this.knownQuotes ??= QUOTES.map((quote) => this.bytes.lastIndexOf(quote)));
  }

  private loadersAt(keyStart: number): readonly Reader[] {
    const key = /^[\w.-]*/.exec(byteString(this.bytes, keyStart, keyStart + 200))![0];
    return this.loaders.filter((reader) => handsOn(reader, key));
  }

  covers(keyStart: number): boolean {
    return this.prefix === undefined || this.loadersAt(keyStart).length > 0;
  }

  private surround(keyStart: number, end: number): Surround {
    return {
      placeOf: (name) => placeFrom(this.variables.first(name), keyStart),
      laterQuotes: String.fromCharCode(...QUOTES.filter((_, index) => this.lastQuotes[index]! >= end)),
    };
  }

  /** Whether the value goes on in the next line, or ends in a way that has a fault of its own. */
  private isUnfinished({ valueStart, valueEnd, end }: Item): boolean {
    const { bytes } = this;
    if (valueStart === this.faultAt) return true;
    if (bytes[valueStart] === MINUS) return endOfPemBlock(bytes, valueStart, end) > end;
    if (valueEnd < end || bytes[end - 1] !== BACKSLASH) return false;
    const next = startOfNextLine(bytes, end);
    return !/^\s*(?:$|#|(?:export\s+)?[\w.-]+\s*=)/.test(
      byteString(bytes, next, Math.min(endOfLine(bytes, next), next + 200)),
    );
  }

  isPlain(item: Item): boolean {
    const { bytes, audience } = this;
    const kind = this.faultAt < item.start ? plainKindOf(bytes, item, audience.hasReservedKeys) : 0;
    return (kind & audience.plainKinds) !== 0 && (this.isCrSettled || bytes[item.end] !== CR);
  }

  entry(item: Item): Misreading | undefined {
    if (this.isUnfinished(item)) return undefined;
    const { bytes, lastQuotes, prefix } = this;
    const { keyStart, end, traits } = item;
    const { summaries } = this.audience;
    this.hasReferences ||= (traits & HAS_DOLLAR) !== 0;
    let context = prefix !== undefined && startsWith(bytes, keyStart, prefix) ? 8 : 0;
    if (traits & HAS_QUOTE)
      context |= (lastQuotes[0]! >= end ? 1 : 0) | (lastQuotes[1]! >= end ? 2 : 0) | (lastQuotes[2]! >= end ? 4 : 0);
    this.shapes ??= new Shapes(bytes, () => this.variables, this.audience.hasReservedKeys);
    const shape = this.shapes.of(item, context);
    let summary = summaries.get(shape);
    if (summary === undefined || prefix !== undefined) {
      if (summaries.size === MOST_SHAPES) summaries.clear();
      summaries.set(shape, (summary = this.summarise(onOneKind(entryTextOf(bytes, item)), keyStart)));
    }
    if (summary === null) return undefined;
    this.hasFinding = true;
    const entry = entryTextOf(bytes, item);
    const { start, end: placeEnd } = placeOfCause(summary.cause, entry);
    return {
      start,
      end: placeEnd,
      cause: summary.cause,
      isFatal: summary.isFatal,
      explain: () => this.explain(entry, keyStart),
    };
  }

  private summarise(entry: EntryText & Span, keyStart: number): Summary {
    const around = this.surround(keyStart, entry.end);
    const verdicts = judge(this.loadersAt(keyStart), entry, around);
    return verdicts[0] ? { cause: causeOf(verdicts[0], entry, around), isFatal: verdicts.some(isFatal) } : null;
  }

  private explain(entry: EntryText & Span, keyStart: number): Explanation {
    const { variables } = this;
    const loaders = this.loadersAt(keyStart);
    const around = this.surround(keyStart, entry.end);
    const [parts] = meaningOf(entry.key, entry.value, around.placeOf).readings;
    const late = referencesIn(parts ?? []).find(({ name }) => around.placeOf(name) === "below");
    const lookUp: Lookup = (name) => variables.textAt(name, entry.start);
    const inOrder: Surround = { ...around, placeOf: (name) => (name === late?.name ? "above" : around.placeOf(name)) };
    const isOrderAlone = late && judge(loaders, onOneKind(entry), inOrder).length === 0;
    const isVast = entry.value.split(/[$\\]/, MOST_MARKS + 1).length > MOST_MARKS;
    return {
      verdicts: judge(loaders, onOneKind(entry), around),
      entry: { start: entry.start, end: entry.end },
      key: spansOf(entry).key,
      later: late && variables.first(late.name),
      respelling: isOrderAlone
        ? reorder(this.bytes, entry, lookUp(late.name)?.span)
        : isVast
          ? undefined
          : respell(loaders, entry, around, lookUp),
      isUnclear: parts === undefined || isVast,
    };
  }

  private found(cause: Cause, span: Span, verdicts: Verdict[]): Misreading | undefined {
    if (verdicts.length === 0) return undefined;
    this.hasFinding = true;
    return {
      ...span,
      cause,
      isFatal: verdicts.some(isFatal),
      explain: () => ({ verdicts, entry: span, isUnclear: true }),
    };
  }

  lineEnd(start: number, end: number): Misreading | undefined {
    const { bytes } = this;
    if (end >= bytes.length || bytes[end] !== CR) return undefined;
    const probedLineEnds = (this.probedLineEnds ??= new Set());
    this.isCrSettled ||= probedLineEnds.size === 2;
    if (probedLineEnds.size === 2) return undefined;
    const first = find(bytes, CR, start, end);
    const isInside = first < end;
    if (probedLineEnds.has(isInside)) return undefined;
    probedLineEnds.add(isInside);
    this.isCrSettled ||= !isInside;
    // Only those that read the same text rightly with LF stumble over the CR.
    const [lines, value] = isInside ? ['A="x\ny"', "x\ny"] : ["A=x", "x"];
    const probe = probeFor("A", { readings: [[value]] }, ALONE);
    const able = this.loaders.filter((by) => !tryOn(by, lines, probe));
    const misreading = this.found("cr", spanAt(first, 1), verdictsOn(able, `${lines.replace("\n", "\r\n")}\r`, probe));
    if (misreading) probedLineEnds.add(!isInside);
    return misreading;
  }

  comment(start: number, end: number, traits: number): Misreading | undefined {
    if ((traits & (HAS_QUOTE | HAS_BACKSLASH)) === 0) return undefined;
    const { bytes } = this;
    const lineStart = trimBlanks(bytes, 0, start);
    const isWholeLine = lineStart <= bomLength(bytes) || bytes[lineStart - 1] === LF;
    if (!isWholeLine || (bytes[end - 1] !== BACKSLASH && find(bytes, QUOTE, start, end) === end)) return undefined;
    // phpdotenv follows an open quote even in a comment, and a block that is commented out closes it further down.
    let last = end;
    while (last - start < 2 ** 14 && bytes[skipBlanks(bytes, startOfNextLine(bytes, last), bytes.length)] === HASH)
      last = endOfLine(bytes, startOfNextLine(bytes, last));
    const next = skipBlanks(bytes, startOfNextLine(bytes, last), bytes.length);
    const isOpen =
      bytes[end - 1] === BACKSLASH
        ? last === end && bytes[next] !== LF && bytes[next] !== CR
        : /="[^"]*$/.test(byteString(bytes, start, end));
    if (!isOpen || next === bytes.length) return undefined;
    const lines = decode(bytes, lineStart, last).replaceAll("\r\n", "\n");
    return this.found(
      "other",
      { start, end },
      verdictsOn(this.loadersAt(start), lines, probeFor("", { readings: [] }, ALONE)),
    );
  }

  fault(fault: Fault): Verdict[] | undefined {
    this.faultAt = fault.start;
    this.hasFinding ||= fault.kind !== "missing-final-eol";
    if (!this.isComplete) return undefined;
    return judgeFault(this.loaders, this.bytes, fault, this.surround(fault.start, endOfLine(this.bytes, fault.start)));
  }

  end(): Misreading | undefined {
    const { bytes } = this;
    if (!this.hasReferences || this.hasFinding || bytes.length > WHOLE_FILE) return undefined;
    const text = decode(bytes);
    // Every variable that the file does not set is taken to come from the environment.
    const names = Array.from(text.matchAll(/\$\{?(\w+)/g), (match) => match[1]!);
    const isOutside = (name: string): boolean => !this.variables.first(name) || USUAL_VARIABLES.test(name);
    const env = new Map(names.filter(isOutside).map((name) => [name, "x"]));
    for (const by of this.loaders) {
      const { refusal, unknown } = by.loader.read(text, env);
      const incident = refusal ?? (unknown?.reason === ENDLESS ? unknown : undefined);
      if (!incident) continue;
      const start = Buffer.byteLength(text.slice(0, incident.at));
      return this.found("other", { start, end: endOfLine(bytes, start) }, [
        { by, outcome: "refuses", runs: false, reason: incident.reason },
      ]);
    }
    return undefined;
  }
}
