import { closest } from "../diagnostic/suggest.js";
import { firstEndingAfter, type Span } from "../source/span.js";
import type { Item } from "../syntax/item.js";
import { type Directive, VERBS, type Word } from "./directives.js";
import type { OpenFile } from "./file.js";
import { isNeededElsewhere } from "./needed-elsewhere.js";
import type { Rule, Subject } from "./rule.js";
import { ruleById } from "./settings.js";

export interface UnusedSuppression extends Span {
  rule: Rule | undefined;
  enables: boolean;
}

export interface InvalidSuppression extends Word {
  /** The command that was likely meant, or else the rules of which the word is none. */
  known: string | readonly Rule[];
}

/** One rule named in a comment, or the comment itself if it names none. */
interface Claim extends UnusedSuppression {
  isUsed: boolean;
  /** The text in which it silences findings. */
  covers?: Span;
}

interface Range extends Span {
  claim: Claim;
}

const OPEN = Infinity;

/** The comments of one file that silence rules. They arrive in file order, before the findings that they cover. */
export class Suppressions {
  private readonly claims: Claim[] = [];
  /** Each of these has a list for a rule's name, and under "" one for all rules. */
  private readonly switches = new Map<string, Range[]>();
  private readonly foreignSwitches = new Map<string, Range[]>();
  private readonly lineRanges = new Map<string, Range[]>();
  /** The names that a `disable` is in force for. */
  private readonly disabled = new Set<string>();
  private latest: Range[] = [];

  constructor(
    private readonly file: OpenFile,
    private readonly report: (subject: Subject, detail: UnusedSuppression | InvalidSuppression) => void,
  ) {}

  add(directive: Directive): void {
    if (directive.tool === "dotenv-linter") return this.addForeign(directive);
    const verb = directive.verb.text.toLowerCase();
    if (!VERBS.includes(verb)) {
      const known = intendedVerb(directive, this.file.plan.rules);
      if (known) this.report("invalid-comment", { ...directive.verb, known });
      return;
    }
    if (verb === "disable-next-line") this.latest = [];
    for (const name of directive.names.length > 0 ? directive.names : [undefined]) {
      const { rules } = this.file.plan;
      const rule = name && ruleById(rules, name.text);
      if (name && !rule) {
        this.report("invalid-comment", { ...name, known: rules });
        continue;
      }
      const { start, end } = name ?? directive;
      const claim: Claim = { start, end, rule, enables: verb === "enable", isUsed: false };
      this.claims.push(claim);
      if (verb === "disable-next-line") this.silenceNextLine(directive, claim);
      else this.toggle(directive.start, claim);
    }
  }

  /** These comments belong to another tool, so they are never called unused. */
  private addForeign({ start, end, verb, names }: Directive): void {
    if (!this.file.dialect.loaders || (verb.text !== "off" && verb.text !== "on")) return;
    for (const rule of this.file.plan.rules) {
      if (!names.some((name) => rule.dotenvLinter?.includes(name.text))) continue;
      addSwitch(this.foreignSwitches, start, { start, end, rule, enables: verb.text === "on", isUsed: true });
    }
  }

  private toggle(at: number, claim: Claim): void {
    const { disabled } = this;
    const name = claim.rule?.name ?? "";
    addSwitch(this.switches, at, claim);
    if (!claim.enables) return void disabled.add(name);
    claim.isUsed = name === "" ? disabled.size > 0 : disabled.delete(name) || disabled.has("");
    if (name !== "") return;
    for (const each of disabled) {
      const range = this.switches.get(each)!.findLast(({ start }) => start < at)!;
      range.claim.covers = { start: range.start, end: at };
    }
    disabled.clear();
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
    claim.covers = range;
    this.latest.push(range);
  }

  /** A value that begins on a silenced line is silenced on all its lines. */
  cover(item: Item): void {
    for (const range of this.latest) {
      if (item.start >= range.start && item.start < range.end) range.end = Math.max(range.end, item.end + 1);
    }
  }

  silences(rule: string, offset: number): boolean {
    const at = (lists: Map<string, Range[]>, name: string): Range | undefined => {
      const ranges = lists.get(name);
      const range = ranges?.[firstEndingAfter(ranges, offset)];
      return range && range.start <= offset ? range : undefined;
    };
    const [own, all] = [at(this.switches, rule), at(this.switches, "")];
    const latest = own && all ? (own.start > all.start ? own : all) : (own ?? all);
    const silencer = [at(this.lineRanges, rule), at(this.lineRanges, ""), latest, at(this.foreignSwitches, rule)].find(
      (range) => range && !range.claim.enables,
    );
    if (silencer) silencer.claim.isUsed = true;
    return silencer !== undefined;
  }

  reportUnused(): void {
    for (const claim of this.claims)
      if (!claim.isUsed && !isNeededElsewhere(claim.rule, claim.covers, this.file))
        this.report("unused-comment", claim);
  }
}

/** What other linters call `disable` and `enable`, also with an ending such as `-file` or `:RULE`. */
const FOREIGN_VERB = /^(?:(enable|on)|disable|off|ignore|skip|suppress|allow|noqa|nolint)([-_:=([].*)?$/;

/** The command that a comment was meant to give. There is none for prose that happens to begin with the tool's name. */
function intendedVerb({ verb, names }: Directive, rules: readonly Rule[]): string | undefined {
  const word = verb.text.toLowerCase();
  const namesRule = (names.length > 0 ? names : [verb]).every(({ text }) => ruleById(rules, text));
  const [isForeign, enables, ending = ""] = FOREIGN_VERB.exec(word) ?? [];
  if (isForeign && (ending || namesRule || names.length === 0 || word === "ignore")) {
    if (enables) return "enable";
    return /line|next/.test(ending) || (ending === "" && word !== "off") ? "disable-next-line" : "disable";
  }
  const near = closest(word, VERBS, 2);
  if (namesRule) return near ?? "disable-next-line";
  return /^(?:dis|en)abled?s?$/.test(word) ? undefined : near;
}

function listFor(lists: Map<string, Range[]>, key: string): Range[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}

/** A `disable` or `enable` holds until the next one for the same name. */
function addSwitch(lists: Map<string, Range[]>, at: number, claim: Claim): void {
  const ranges = listFor(lists, claim.rule?.name ?? "");
  if (ranges.length > 0) ranges.at(-1)!.end = at;
  ranges.push({ start: at, end: OPEN, claim });
  if (!claim.enables) claim.covers = ranges.at(-1)!;
}
