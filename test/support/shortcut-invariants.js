// Each short cut that was taken for speed must give what the long way gives.
import assert from "node:assert/strict";
import { everyRule, isFlat, optionsFor, randomText, someLoaders } from "./random.js";

const digits = (random, count) => Array.from({ length: count }, () => random.below(10)).join("");
const characters = (random, count, set) => Array.from({ length: count }, () => random.pick(set)).join("");

/** Values in which it may matter which digits stand. */
const WEIGHTY = [
  "1",
  "1e300",
  "1.5e-300",
  "9223372036854775807",
  "$A1",
  '"${A1}"',
  "${A1:-1} ",
  "1 # voll-lint disable L.1",
];

/** A line of the input with numbers put in, or one whose value lies near the border of what looks secret. */
function numberedLine(random, input) {
  let line = random.pick(input.toString("latin1").split("\n"));
  if (random.chance(0.15))
    return random.pick(["a1", "A1", "format"]) + random.pick(["=", " = ", ": ", " "]) + random.pick(WEIGHTY);
  if (random.chance(0.3)) {
    const set = random.pick(["0123456789abcdef", "0123456789ABCXYZabcxyz", "0123456789abQ-_./:@"]);
    line = random.pick(["A=", "a = ", "URL=x://", "# "]) + characters(random, 6 + random.below(30), set);
  }
  for (let count = random.below(3); count >= 0; count--) {
    const at = random.below(line.length + 1);
    line = line.slice(0, at) + digits(random, random.pick([1, 1, 2, 3, 5, 10, 19])) + line.slice(at);
  }
  return line;
}

/** The line and others of its pattern. */
function linesAlike(api, random, input) {
  const line = numberedLine(random, input);
  const patternOf = (text) => api.patternOf(Buffer.from(text, "latin1"), 0, text.length);
  const others = Array.from({ length: 8 }, () => {
    const same = random.chance(0.3) && digits(random, 1);
    return line.replace(/\d/g, (digit) => same || (random.chance(0.5) ? digits(random, 1) : digit));
  });
  return [...new Set([line, ...others.filter((other) => patternOf(other) === patternOf(line))])];
}

function checked(api, bytes, name, { rules, loader, path = "a" }) {
  const levels = new Map(api.RULES.filter(({ code }) => code in rules).map((rule) => [rule.name, "warn"]));
  const plan = api.createPlan(api.RULES, api.familyOf(name), { levels, options: new Map() });
  return api.check(path, bytes, api.pickerFor(name, loader), plan, {});
}

export const SHORTCUT_INVARIANTS = {
  "the json report spells each diagnostic as inertJson does"(api, input, dialect, random) {
    const result = api.lint(input, { ...optionsFor(api, dialect, random), path: randomText(random, 3) || "x" });
    const showSecrets = random.chance(0.5);
    const sources = new Map([[result.source.name, result.source]]);
    const expected = result.diagnostics.map((each) =>
      api.inertJson({ ...each, fix: api.printableFix(each, sources, showSecrets) }),
    );
    const lines = api.render(result, { format: "json", showSecrets }).split("\n");
    assert.equal(lines.slice(1, -2).join("\n"), expected.join(",\n"));
  },

  "a brief report gives the short line of the whole diagnostic"(api, input, dialect, random) {
    const rules = random.chance(0.5) ? everyRule(api) : {};
    const loader = random.chance(0.5) ? someLoaders(api, random) : undefined;
    const path = random.pick(["a", "a.b/c", randomText(random, 3) || "x"]);
    const { file, findings } = checked(api, input, dialect, { rules, loader, path });
    const reporter = api.short();
    const lines = Array.from(findings, (finding) =>
      reporter.reportBytes(api.toBriefReport(finding, file)).take().toString(),
    );
    assert.equal(lines.join(""), api.render(api.lint(input, { dialect, rules, loader, path }), { format: "short" }));
  },

  "lines of one pattern have the same secrets and the same opening"(api, input, dialect, random) {
    const judge = (line) => {
      const bytes = Buffer.from(line, "latin1");
      const source = api.openSource("", bytes, api.DIALECTS[dialect](bytes));
      return [api.secretsInLine(line), api.isOwnEntry(line), api.findOpening(source, 1)];
    };
    const [first, ...others] = linesAlike(api, random, input);
    for (const other of others) assert.deepEqual(judge(other), judge(first), JSON.stringify([first, other]));
  },

  "a fix fares alike with and without the verdicts on lines of its pattern"(api, input, dialect, random) {
    if (!isFlat(dialect)) return;
    const text = `${dialect === "ecf" ? "format 1\n" : ""}${linesAlike(api, random, input).join("\n")}\n`;
    const loader = random.chance(0.5) ? someLoaders(api, random) : undefined;
    const { file, findings } = checked(api, Buffer.from(text, "latin1"), dialect, { rules: everyRule(api), loader });
    // These are the states of a verifier in a large file, and in one with a custom rule.
    const [sharing, careful] = [{}, { hasPatterns: false }].map((state) =>
      Object.assign(new api.FixVerifier(file), { wholeBudget: 0 }, state),
    );
    for (const finding of findings) {
      const { fix, help } = api.describeFinding(finding, file);
      if (!fix?.edits.length) continue;
      const verdictOf = (verifier) => verifier.verify(finding, fix, typeof help === "function");
      assert.deepEqual(verdictOf(sharing), verdictOf(careful), `${finding.rule.name} in ${JSON.stringify(text)}`);
    }
  },
};
