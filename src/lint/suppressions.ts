import { closest } from "../diagnostic/suggest.js";
import type { Item } from "../dialects/dialect.js";
import { firstEndingAfter, type Span } from "../source/span.js";
import { type Directive, VERBS, type Word } from "./directives.js";
import type { OpenFile } from "./file.js";
import type { Rule } from "./rule.js";
import { findRule, isMistake } from "./settings.js";

export const UNUSED_SUPPRESSION = "unused-suppression";
export const INVALID_SUPPRESSION = "invalid-suppression";

export interface UnusedSuppression extends Span {
  rule: Rule | undefined;
  enables: boolean;
}

export interface InvalidSuppression extends Span {
  part: "verb" | "rule";
  help: string;
}

/** One rule named in a comment, or the comment itself if it names none. */
interface Claim extends UnusedSuppression {
  isUsed: boolean;
}

interface Range extends Span {
  claim: Claim;
}

const OPEN = Infinity;

/** The comments of one file that silence rules. They arrive in file order, before the findings that they cover. */
export class Suppressions {
  private readonly claims: Claim[] = [];
  /** For each rule, the ranges in which it is silent; those of `disable-next-line` apart, under "" for all rules. */
  private readonly ranges = new Map<string, Range[]>();
  private readonly lineRanges = new Map<string, Range[]>();
  private latest: Range[] = [];

  constructor(
    private readonly file: OpenFile,
    private readonly report: (rule: string, detail: UnusedSuppression | InvalidSuppression) => void,
  ) {}

  add(directive: Directive): void {
    if (directive.tool === "dotenv-linter") return this.addForeign(directive);
    const verb = directive.verb.text.toLowerCase();
    if (!VERBS.includes(verb)) {
      // Anything far from a verb is prose that happens to begin with the tool's name.
      const near = /^ignore(?:-next-line)?$|^disable-\w*-?line$/.test(verb) ? VERBS[0] : closest(verb, VERBS, 2);
      if (near && !/^(?:dis|en)abled?s?$/.test(verb)) this.reject(directive.verb, "verb", `did you mean \`${near}\`?`);
      return;
    }
    if (verb === "disable-next-line") this.latest = [];
    for (const name of directive.names.length > 0 ? directive.names : [undefined]) {
      const rule = name && findRule(this.file.plan.rules, name.text);
      if (rule && isMistake(rule)) {
        this.reject(name, "rule", rule.help);
        continue;
      }
      const { start, end } = name ?? directive;
      const claim: Claim = { start, end, rule, enables: verb === "enable", isUsed: false };
      this.claims.push(claim);
      if (verb === "disable-next-line") this.silenceNextLine(directive, claim);
      else
        for (const each of rule ? [rule.name] : this.file.plan.active.keys()) this.toggle(each, directive.start, claim);
    }
  }

  private reject({ start, end }: Word, part: InvalidSuppression["part"], help: string): void {
    this.report(INVALID_SUPPRESSION, { start, end, part, help });
  }

  /** These comments belong to another tool, so they are never called unused. */
  private addForeign({ start, end, verb, names }: Directive): void {
    if (this.file.dialect.family !== "dotenv" || (verb.text !== "off" && verb.text !== "on")) return;
    for (const rule of this.file.plan.rules) {
      if (!names.some((name) => rule.dotenvLinter?.includes(name.text))) continue;
      this.toggle(rule.name, start, { start, end, rule, enables: verb.text === "on", isUsed: true });
    }
  }

  private toggle(rule: string, at: number, claim: Claim): void {
    const ranges = listFor(this.ranges, rule);
    const last = ranges.at(-1);
    if (last?.end !== OPEN) {
      if (!claim.enables) ranges.push({ start: at, end: OPEN, claim });
    } else if (claim.enables) {
      last.end = at;
      claim.isUsed = true;
    }
  }

  private silenceNextLine(directive: Directive, claim: Claim): void {
    const { source } = this.file;
    const line = source.lineAt(directive.end) + 1;
    if (line > source.lineCount) return;
    const range = {
      start: source.lineStart(line),
      end: line < source.lineCount ? source.lineStart(line + 1) : OPEN,
      claim,
    };
    const ranges = listFor(this.lineRanges, claim.rule?.name ?? "");
    if (ranges.at(-1)?.start === range.start) return;
    ranges.push(range);
    this.latest.push(range);
  }

  /** A value that begins on a silenced line is silenced on all its lines. */
  cover(item: Item): void {
    for (const range of this.latest) {
      if (item.start >= range.start && item.start < range.end) range.end = Math.max(range.end, item.end + 1);
    }
  }

  silences(rule: string, offset: number): boolean {
    for (const ranges of [this.lineRanges.get(rule), this.lineRanges.get(""), this.ranges.get(rule)]) {
      const range = ranges?.[firstEndingAfter(ranges, offset)];
      if (range && range.start <= offset) return (range.claim.isUsed = true);
    }
    return false;
  }

  reportUnused(): void {
    for (const claim of this.claims) {
      // Without an example file there is no telling whether the comment is needed when one is given.
      const needsExample = claim.rule?.examples.exampleFile !== undefined && !this.file.example;
      if (!claim.isUsed && !needsExample) this.report(UNUSED_SUPPRESSION, claim);
    }
  }
}

function listFor(lists: Map<string, Range[]>, key: string): Range[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}
