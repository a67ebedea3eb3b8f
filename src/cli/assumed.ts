import { DIALECTS } from "../dialects/all.js";
import { check } from "../lint/check.js";
import type { OpenFile } from "../lint/file.js";
import type { Rule } from "../lint/rule.js";
import { createPlan, DEFAULTS } from "../lint/settings.js";
import { byteString } from "../source/utf8.js";
import { FAMILIES, type Family } from "../syntax/names.js";

/** What suggests each dialect: strongly, and weakly. Almost any words are valid KDL, so it needs a block or a value. */
const SIGNS: Record<Family, { strong?: RegExp; weak?: RegExp }> = {
  kv: {},
  voll: { weak: /=/ },
  dotenv: { strong: /^\s*(?:export |[A-Z][A-Z\d_]*=)/m, weak: /=/ },
  ecf: { strong: /^format / },
  kevs: { strong: /;\s*$/m },
  kdl: { weak: /\{|^\s*[\w-]+ (?:["#\d]|\w+=)/m },
};

/** The likeliest dialect in which a file has no error. */
function fittingDialect(bytes: Uint8Array, rules: readonly Rule[]): Family | undefined {
  const head = byteString(bytes, 0, 4096);
  const suggested = (["strong", "weak"] as const).flatMap((sign) =>
    FAMILIES.filter((family) => SIGNS[family][sign]?.test(head)),
  );
  return suggested.find(
    (family) => check("", bytes, DIALECTS[family], createPlan(rules, family, DEFAULTS), { expected: 1 }).errors === 0,
  );
}

export function describeAssumption({ source: { name: file }, bytes, plan }: OpenFile): string {
  const best = fittingDialect(bytes, plan.rules);
  const assumed = `Kv was assumed for ${file}, since its name gives no dialect.`;
  return best
    ? `${assumed} It has no errors as ${DIALECTS[best](bytes).title.replace(/ v\d$/, "")}: if it is that, pass \`--dialect ${best}\`.`
    : `${assumed} If it is something else, say so with \`--dialect\`.`;
}
