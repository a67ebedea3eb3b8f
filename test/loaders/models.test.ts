import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { LOADERS } from "../../src/dialects/dotenv/loaders/index.js";
import { LOADER_NAMES } from "../../src/dialects/dotenv/loaders/names.js";

const recorded = JSON.parse(readFileSync(new URL("../../fixtures/loaders.json", import.meta.url), "utf8"));

const read = (name, text, env = {}) => LOADERS[name].read(text, new Map(Object.entries(env)));
const outcome = ({ refusal, unknown, values }) => (unknown ? "unknown" : refusal ? null : Object.fromEntries(values));

describe("the recorded results", () => {
  test.each(LOADER_NAMES)("%s", (name) => {
    const expected = {};
    const actual = {};
    for (const { input, read: results } of recorded.cases) {
      const { values } = results.find(({ loaders }) => loaders.includes(name));
      const ranCommand = input.includes("echo hi") && values?.A === "hi";
      expected[input] = ranCommand || /<PID>|<HOME>/.test(JSON.stringify(values)) ? "unknown" : values;
      actual[input] = outcome(read(name, input));
    }
    expect(actual).toEqual(expected);
  });
});
