import type { Level, Rule } from "./rule.js";
import { createPlan, type Plan, type Settings } from "./settings.js";

const isAboutComments = ({ subject }: Rule): boolean => subject === "unused-comment" || subject === "invalid-comment";

/** A rule as it works in a Compose file. One that has no part there stays known to suppression comments. */
function inCompose(rule: Rule): Rule {
  if (isAboutComments(rule)) return rule;
  const { code, name, url, summary, explanation, examples, compose } = rule;
  const known = { code, name, url, summary, explanation, examples };
  if (!compose) return { ...known, levels: {} };
  const { create, describe, refuserOf } = compose;
  return { ...known, levels: { dotenv: "warn" }, create, describe, refuserOf };
}

/** A Compose file is only detected, so its findings warn unless the run is strict. */
export function createComposePlan(rules: readonly Rule[], settings: Settings, isStrict: boolean): Plan {
  const levels = new Map<string, Level>();
  for (const { name, compose } of rules) {
    const chosen = settings.levels.get(name);
    const isHeldBack = chosen === "error" && !isStrict && !compose?.takesErrorLevel;
    levels.set(name, isHeldBack ? "warn" : (chosen ?? (isStrict && compose?.isFatal ? "error" : "warn")));
  }
  return createPlan(rules.map(inCompose), "dotenv", { ...settings, levels });
}
