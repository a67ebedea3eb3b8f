import { expect, test } from "vitest";
import { loaderAt } from "../../src/loaders/named.js";
import { fixture } from "../support/index.js";
import { fix, lint } from "../support/subject.js";

// The shares that docs/measurements.md gives. What each input means is model-labelled.

const rules = { "duplicate-key": "off", "missing-final-eol": "off" };
/** A quick run gives each input to every other loader. */
const STEP = process.env.VOLL_LINT_FULL_TESTS ? 1 : 2;

function readsAsMeant(name, text, meant) {
  const loader = loaderAt(name);
  const { refusal, values } = (loader.readAsAsked ?? loader.read)(text, new Map());
  return !refusal && Object.entries(meant).every(([key, value]) => values.get(key) === value);
}

function sharesOn(cases, loaders) {
  const tally = { misread: 0, found: 0, mended: 0, stillTold: 0, right: 0, inPeace: 0, unharmed: 0 };
  for (const [index, { input, meant }] of cases.filter((each) => each.meant).entries()) {
    for (const loader of loaders.filter((_, own) => (index + own) % STEP === 0)) {
      const isReported = lint(input, { loader, rules }).diagnostics.length > 0;
      const { output, diagnostics } = isReported ? fix(input, { loader, rules, unsafe: true }) : { output: input };
      const isRightAfter = readsAsMeant(loader, output, meant);
      const counts = readsAsMeant(loader, input, meant)
        ? { right: true, inPeace: !isReported, unharmed: isRightAfter }
        : {
            misread: true,
            found: isReported,
            mended: isRightAfter,
            stillTold: diagnostics?.length > 0 && !isRightAfter,
          };
      for (const [name, holds] of Object.entries(counts)) tally[name] += Number(holds);
    }
  }
  const { misread, found, mended, stillTold, right, inPeace, unharmed } = tally;
  expect(Math.min(misread, right)).toBeGreaterThan(500 / STEP);
  return {
    found: found / misread,
    mended: mended / misread,
    mendedOrTold: (mended + stillTold) / found,
    inPeace: inPeace / right,
    unharmed: unharmed / right,
  };
}

test.each([
  ["loaders.json", 0, 15, { found: 1, mended: 0.95, mendedOrTold: 0.99, inPeace: 0.99, unharmed: 1 }],
  ["realistic.json", 0, 15, { found: 1, mended: 0.85, mendedOrTold: 1, inPeace: 0.999, unharmed: 1 }],
  ["loaders.json", 15, 35, { found: 0.99, mendedOrTold: 0.99, inPeace: 0.99, unharmed: 0.999 }],
  ["realistic.json", 15, 35, { found: 0.99, mendedOrTold: 0.99, inPeace: 0.99, unharmed: 0.999 }],
])("on %s, with each of its loaders from %i to %i named, the shares reach %j", (file, from, to, least) => {
  const { cases, loaders } = JSON.parse(fixture(file));
  const shares = sharesOn(cases, Object.keys(loaders).slice(from, to));
  for (const [name, share] of Object.entries(least)) expect(shares[name], name).toBeGreaterThanOrEqual(share);
});
