// Each short cut that was taken for speed must give what the long way gives.
import assert from "node:assert/strict";
import { everyRule, randomText, someLoaders } from "./random.js";

function checked(api, bytes, name, { rules, loader, path = "a" }) {
  const levels = new Map(api.RULES.filter(({ code }) => code in rules).map((rule) => [rule.name, "warn"]));
  const plan = api.createPlan(api.RULES, api.familyOf(name), { levels, options: new Map() });
  return api.check(path, bytes, api.pickerFor(name, loader), plan, {});
}

export const SHORTCUT_INVARIANTS = {
  "a brief report gives the short line of the whole diagnostic"(api, input, dialect, random) {
    const rules = random.chance(0.5) ? everyRule(api) : {};
    const loader = random.chance(0.5) ? someLoaders(api, random) : undefined;
    const path = random.pick(["a", "a.b/c", randomText(random, 3) || "x"]);
    const { file, findings } = checked(api, input, dialect, { rules, loader, path });
    const reporter = api.short();
    const lines = Array.from(findings, (finding) => reporter.report(api.toBriefReport(finding, file)));
    assert.equal(lines.join(""), api.render(api.lint(input, { dialect, rules, loader, path }), { format: "short" }));
  },
};
