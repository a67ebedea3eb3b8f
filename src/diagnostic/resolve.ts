import { holdsSettings } from "../secrets/code.js";
import { Source } from "../source/source.js";
import type { Position } from "../source/span.js";
import { characterStart, toBytes } from "../source/utf8.js";
import { checkInit } from "./check-init.js";
import { type Label, plural, type Report } from "./diagnostic.js";
import { DiagnosticError, type DiagnosticInit, type SourceText } from "./error.js";

/** The texts that a report's labels lie in, by name. */
export type Sources = ReadonlyMap<string, Source>;

function messageOf(cause: unknown): string {
  if (typeof cause !== "object" || cause === null) return String(cause);
  if ("message" in cause) return String(cause.message);
  return Object.entries(cause)
    .map(([key, value]) => `${key}: ${typeof value === "object" && value !== null ? "..." : String(value)}`)
    .join(", ");
}

function chainFrom(first: unknown): string[] {
  const chain = new Set<unknown>();
  let cause = first;
  while (cause !== undefined && cause !== null && !chain.has(cause)) {
    chain.add(cause);
    cause = typeof cause === "object" && "cause" in cause ? cause.cause : undefined;
  }
  return Array.from(chain, messageOf);
}

function initOf(problem: DiagnosticInit | Error): DiagnosticInit {
  if (problem instanceof DiagnosticError) return checkInit({ ...problem.diagnostic, cause: problem.cause });
  if (problem instanceof AggregateError && Array.isArray(problem.errors)) {
    const related = problem.errors.map(problemOf);
    return { message: problem.message || plural(related.length, "error"), cause: problem.cause, related };
  }
  if (problem instanceof Error) return { message: String(problem.message) || problem.name, cause: problem.cause };
  return checkInit(problem);
}

/** A promise may be rejected with anything. */
const problemOf = (thrown: unknown): DiagnosticInit | Error =>
  thrown instanceof Error ? thrown : { message: messageOf(thrown) };

function foreignSource({ name, text }: SourceText): Source {
  return new Source(name, toBytes(text), { isCode: !holdsSettings(name) });
}

const indexed = new WeakMap<SourceText, Source>();

/** A text that keeps the line ends and the masks of its dialect. */
export function textOf(source: Source): SourceText {
  const text = { name: source.name, text: source.bytes };
  indexed.set(text, source);
  return text;
}

/** Turns offsets into positions and causes into text. An offset outside its text is moved to the nearest end. */
export function resolve(problem: DiagnosticInit | Error): { report: Report; sources: Sources } {
  const sources = new Map<string, Source>();
  const opened = new Map<SourceText, Source>();
  const ancestors = new Set<unknown>();

  function open(text: SourceText): Source {
    const known = opened.get(text);
    if (known) return known;
    let source = indexed.get(text) ?? foreignSource(text);
    const { bytes } = source;
    // Two different texts may share a name.
    for (let copy = 2; Buffer.compare(sources.get(source.name)?.bytes ?? bytes, bytes) !== 0; copy++) {
      source = source.renamed(`${text.name} (${copy})`);
    }
    // Of two equal texts, the one that knows its dialect has the fuller masks.
    if (indexed.has(text) || !sources.has(source.name)) sources.set(source.name, source);
    opened.set(text, source);
    return source;
  }

  function locate(text: SourceText, index: number): Position {
    const source = open(text);
    const clamped = Math.min(Math.max(index, 0), text.text.length);
    const offset = typeof text.text === "string" ? Buffer.byteLength(text.text.slice(0, clamped)) : clamped;
    return source.position(characterStart(source.bytes, offset));
  }

  function visit(item: DiagnosticInit | Error, inherited: SourceText | undefined): Report {
    const init = initOf(item);
    const own = init.source ?? inherited;
    const placed = (init.labels ?? []).filter((label) => label.source ?? own);
    const main = placed.find((label) => label.primary) ?? placed[0];
    const home = main?.source ?? (main ? own : init.source);
    const file = home && open(home).name;
    const labels = placed.map((label): Label => {
      const text = (label.source ?? own)!;
      const { name } = open(text);
      return {
        message: label.message ?? "",
        primary: label === main,
        ...(name !== file && { file: name }),
        start: locate(text, label.start),
        end: locate(text, Math.max(label.start, label.end ?? label.start)),
      };
    });
    const primary = labels.find((label) => label.primary);
    const causes = chainFrom(init.cause);
    ancestors.add(item);
    const related = (init.related ?? []).filter((other) => !ancestors.has(other)).map((other) => visit(other, own));
    ancestors.delete(item);
    return {
      ...(file !== undefined && { file }),
      ...(init.code !== undefined && { code: init.code }),
      severity: init.severity ?? "error",
      message: init.message,
      ...(init.help !== undefined && { help: init.help }),
      ...(init.url !== undefined && { url: init.url }),
      ...(primary && { start: primary.start, end: primary.end }),
      labels,
      ...(causes.length > 0 && { causes }),
      ...(related.length > 0 && { related }),
    };
  }

  return { report: visit(problem, undefined), sources };
}
