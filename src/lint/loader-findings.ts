import { type Auditor, isFatal, type Misreading } from "../syntax/audit.js";
import type { Fault } from "../syntax/fault.js";
import type { Item } from "../syntax/item.js";
import type { Finding, Origin } from "./finding.js";
import type { ActiveRule, Plan } from "./settings.js";

/** Turns what the known loaders make of a file into findings, and weighs the other findings by it. */
export class LoaderFindings {
  /** That of the entry at hand, and where its key starts. */
  private current: Misreading | undefined = undefined;
  private keyStart = 0;
  /** It is for a rule that finds such lines by itself, and has not found this one yet. */
  private unclaimed: Misreading | undefined = undefined;
  private entryEnd = 0;

  constructor(
    private readonly auditor: Auditor,
    private readonly plan: Plan,
    private readonly report: (finding: Finding) => void,
  ) {}

  pair(item: Item): void {
    this.keyStart = item.keyStart;
    this.entryEnd = item.end;
    this.current = undefined;
    if (!this.auditor.isPlain(item)) this.judge(item);
  }

  private judge(item: Item): void {
    this.current = this.auditor.entry(item);
    if (this.current) this.add(this.current);
    const lineEnd = this.auditor.lineEnd(item.start, item.end);
    if (lineEnd) this.add(lineEnd);
  }

  /** The rules have seen the entry. What a loader refuses must not go untold because its rule saw nothing. */
  afterRules(): void {
    const { unclaimed } = this;
    this.unclaimed = undefined;
    if (unclaimed?.isFatal) this.add({ ...unclaimed, cause: "other" });
  }

  comment(start: number, end: number, traits: number): void {
    const misreading = this.auditor.comment(start, end, traits);
    if (misreading) this.add(misreading);
  }

  end(): void {
    const misreading = this.auditor.end();
    if (misreading) this.add(misreading);
  }

  private add(misreading: Misreading): void {
    const active = this.plan.byCause.get(misreading.cause);
    if (!active) return;
    if (active.rule.misreadings![misreading.cause] === "own") return void (this.unclaimed = misreading);
    const isError = active.isChosen ? active.level === "error" : misreading.isFatal;
    const severity = isError ? "error" : "warning";
    this.report({ rule: active.rule, detail: misreading, misreading, severity, isSyntax: false, isSuppressible: true });
  }

  /** The finding as it stands for these loaders, or nothing where it is replaced or cannot affect them. */
  weigh(finding: Finding, { isChosen }: ActiveRule, origin: Origin): Finding | undefined {
    const { rule, detail } = finding;
    const marked = (misreading: Pick<Misreading, "explain">, isFatal: boolean): Finding => ({
      ...finding,
      misreading,
      severity: isFatal && !isChosen ? "error" : finding.severity,
    });
    if (origin === "parser") {
      const verdicts = this.auditor.fault(detail as Fault);
      if (!verdicts) return finding;
      return verdicts.length === 0
        ? undefined
        : marked({ explain: () => ({ verdicts, entry: detail }) }, verdicts.some(isFatal));
    }
    if (origin !== "rule" || !rule.misreadings || !this.auditor.covers(this.keyStart)) return finding;
    const current = detail.start <= this.entryEnd ? this.current : undefined;
    const stumble = current && rule.misreadings[current.cause];
    if (current && stumble === "own") {
      this.unclaimed = undefined;
      return marked(current, current.isFatal);
    }
    return stumble || this.auditor.isComplete || rule.isForUnknownLoaders ? undefined : finding;
  }
}
