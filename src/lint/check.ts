import type { Span } from "../source/span.js";
import { type Dialect, type DialectPicker, HAS_CR, type Item, type Sink, UNUSUAL } from "../syntax/dialect.js";
import type { Fault } from "../syntax/fault.js";
import { openSource, scan } from "../syntax/scan.js";
import { readDirective } from "./directives.js";
import { type FileOptions, OpenFile } from "./file.js";
import type { Rule, Visitor } from "./rule.js";
import type { ActiveRule, Plan } from "./settings.js";
import { INVALID_SUPPRESSION, Suppressions, UNUSED_SUPPRESSION } from "./suppressions.js";

/** A finding before it is put into words. */
export interface Finding {
  rule: Rule;
  detail: Span;
  severity: "error" | "warning";
  /** It is a syntax error, which no comment can silence. */
  isSyntax: boolean;
}

export interface CheckOptions extends FileOptions {
  /** Warnings are counted but not listed. */
  errorsOnly?: boolean | undefined;
  /** How many findings the caller expects to take. More can be taken, at the price of reading the file again. */
  expected?: number | undefined;
}

interface Count {
  all: number;
  syntax: number;
}

const NO_COUNTS: ReadonlyMap<Rule, Count> = new Map();

export interface Checked {
  file: OpenFile;
  errors: number;
  warnings: number;
  /** How many findings each rule has, and how many of those are syntax errors. */
  counts: ReadonlyMap<Rule, Count>;
  /** In file order. */
  findings: Iterable<Finding>;
}

/** At most twice this many findings are held at a time, however many a file has. */
const PAGE = 250_000;

const WRONG_GUESS = Symbol("a fault in a guessed dialect");

export function findingOf(
  { rule, level, isChosen }: ActiveRule,
  detail: Span,
  file: OpenFile,
  isFault: boolean,
): Finding {
  const isTolerated = rule.isTolerated?.(detail) === true;
  const severity = level === "error" && (isChosen || !isTolerated) ? "error" : "warning";
  return { rule, detail, severity, isSyntax: isFault && !isTolerated && rule.levels[file.dialect.family] === "error" };
}

/** One reading of a file. It counts every finding, and keeps the first `size` of those that start at `from` or later. */
class Pass implements Sink {
  errors = 0;
  warnings = 0;
  findings: Finding[] = [];
  counts: Map<Rule, Count> | undefined = undefined;
  hasMore = false;
  private cutoff = Infinity;
  private suppressions: Suppressions | undefined = undefined;
  private readonly visitors: Visitor[] = [];
  private readonly triggered: (Visitor | undefined)[] = [];

  constructor(
    private readonly file: OpenFile,
    private readonly errorsOnly: boolean,
    private readonly from: number,
    private readonly size: number,
    private readonly isGuess: boolean,
  ) {
    for (const active of file.plan.always) {
      const visitor = this.start(active);
      if (visitor) this.visitors.push(visitor);
    }
    scan(file.source, file.dialect, this);
    if (file.source.isText) {
      for (const visitor of this.visitors) visitor.end?.();
      for (const visitor of this.triggered) visitor?.end?.();
    }
    this.suppressions?.reportUnused();
    if (this.findings.length > 1) this.trim();
  }

  pair(item: Item): void {
    const { visitors } = this;
    this.suppressions?.cover(item);
    for (let i = 0; i < visitors.length; i++) visitors[i]!.pair?.(item);
    const { triggers } = this.file.plan;
    if ((item.traits & triggers) !== 0) this.triggerPair(item);
  }

  private triggerPair(item: Item): void {
    for (let i = 0; i < this.file.plan.triggered.length; i++) this.triggeredBy(item.traits, i)?.pair?.(item);
  }

  open(item: Item): void {
    for (const visitor of this.visitors) visitor.open?.(item);
    if (item.traits === 0) return;
    for (let i = 0; i < this.file.plan.triggered.length; i++) this.triggeredBy(item.traits, i)?.open?.(item);
  }

  comment(start: number, end: number, traits: number): void {
    const directive = readDirective(this.file.bytes, start, end);
    if (directive) {
      this.suppressions ??= new Suppressions(this.file, (rule, detail) => this.reportByName(rule, detail, false));
      this.suppressions.add(directive);
    }
    for (const visitor of this.visitors) visitor.comment?.(start, end);
    // The other traits say something only of an entry.
    const odd = traits & (UNUSUAL | HAS_CR);
    if (odd === 0) return;
    for (let i = 0; i < this.file.plan.triggered.length; i++) this.triggeredBy(odd, i)?.comment?.(start, end);
  }

  blank(start: number, end: number): void {
    for (const visitor of this.visitors) visitor.blank?.(start, end);
  }

  fault(fault: Fault): void {
    if (this.isGuess) throw WRONG_GUESS;
    this.reportByName(fault.kind, fault, true);
  }

  private start(active: ActiveRule): Visitor | undefined {
    return active.rule.create!(this.file, (detail) => this.report(active, detail, false), active.options);
  }

  private triggeredBy(traits: number, index: number): Visitor | undefined {
    const active = this.file.plan.triggered[index]!;
    return traits & active.rule.trigger! ? (this.triggered[index] ??= this.start(active)) : undefined;
  }

  private reportByName(rule: string, detail: Span, isFault: boolean): void {
    const active = this.file.plan.active.get(rule);
    if (active) this.report(active, detail, isFault);
  }

  private report(active: ActiveRule, detail: Span, isFault: boolean): void {
    const finding = findingOf(active, detail, this.file, isFault);
    if (isSuppressible(finding) && this.suppressions?.silences(active.rule.name, detail.start)) return;
    if (finding.severity === "error") this.errors++;
    else this.warnings++;
    let count = (this.counts ??= new Map()).get(active.rule);
    if (!count) this.counts.set(active.rule, (count = { all: 0, syntax: 0 }));
    count.all++;
    if (finding.isSyntax) count.syntax++;
    if (detail.start < this.from || (this.errorsOnly && finding.severity !== "error")) return;
    if (detail.start < this.cutoff && this.findings.push(finding) > 2 * this.size) this.trim();
  }

  private trim(): void {
    this.findings.sort((a, b) => a.detail.start - b.detail.start);
    if (this.findings.length <= this.size) return;
    this.findings.length = this.size;
    this.cutoff = this.findings.at(-1)!.detail.start;
    this.hasMore = true;
  }
}

export const isSuppressible = ({ isSyntax, rule }: Finding): boolean =>
  !isSyntax && rule.name !== UNUSED_SUPPRESSION && rule.name !== INVALID_SUPPRESSION;

function* allPages(first: Pass, file: OpenFile, errorsOnly: boolean): Generator<Finding> {
  for (let pass = first, taken = 0; ;) {
    for (let i = taken; i < pass.findings.length; i++) yield pass.findings[i]!;
    if (!pass.hasMore) return;
    const from = pass.findings.at(-1)!.detail.start;
    taken = pass.findings.length - pass.findings.findIndex((finding) => finding.detail.start === from);
    pass.findings = [];
    pass = new Pass(file, errorsOnly, from, PAGE + taken, false);
  }
}

function checkAs(
  name: string,
  bytes: Uint8Array,
  dialect: Dialect,
  pickDialect: DialectPicker,
  plan: Plan,
  options: CheckOptions,
  isGuess: boolean,
): Checked {
  const file = new OpenFile(openSource(name, bytes, dialect), dialect, plan, options, pickDialect);
  const errorsOnly = options.errorsOnly === true;
  const pass = new Pass(file, errorsOnly, 0, Math.min(options.expected ?? PAGE, PAGE), isGuess);
  const findings = pass.hasMore ? allPages(pass, file, errorsOnly) : pass.findings;
  return { file, errors: pass.errors, warnings: pass.warnings, counts: pass.counts ?? NO_COUNTS, findings };
}

export function check(
  name: string,
  bytes: Uint8Array,
  pickDialect: DialectPicker,
  plan: Plan,
  options: CheckOptions,
): Checked {
  try {
    if (pickDialect.guess)
      return checkAs(name, bytes, pickDialect.guess(bytes, options.path ?? name), pickDialect, plan, options, true);
  } catch (error) {
    if (error !== WRONG_GUESS) throw error;
  }
  return checkAs(name, bytes, pickDialect(bytes, options.path ?? name), pickDialect, plan, options, false);
}
