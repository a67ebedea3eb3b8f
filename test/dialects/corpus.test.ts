import { parse as parseKdl2 } from "@bgotink/kdl";
import { parseWithoutFormatting as parseKdl1 } from "@bgotink/kdl/v1-compat";
import { describe, expect, test } from "vitest";
import { lint, parse, parseDocument } from "../../src/api/index.js";
import { corpus } from "../support/index.js";

const suites = Object.fromEntries(["voll", "ecf", "kevs", "kdl1", "kdl2"].map((name) => [name, corpus(name)?.cases]));
const errorsOf = (input, dialect) =>
  lint(input, { dialect }).diagnostics.filter(({ severity }) => severity === "error");

describe.each(Object.entries(suites))("the public %s suite", (dialect, cases) => {
  test.skipIf(!cases)("gets the right verdicts", () => {
    for (const { name, input, valid, errorLines, values } of cases) {
      const errors = errorsOf(input, dialect);
      expect(errors.length === 0, name).toBe(valid);
      if (errorLines) expect(errors.map(({ start }) => start.line)).toEqual(errorLines);
      if (values) expect(parse(input, { dialect }).entries).toHaveLength(values);
      if (valid && dialect.startsWith("kdl")) expect(errorsOf(input, "kdl"), name).toEqual([]);
    }
  });
});

test.skipIf(!suites.kevs)("KEVS values agree with the dumps of the C parser", () => {
  const dump = (value, lead) => {
    if (Array.isArray(value)) return `${lead}list\n${value.map((each) => dump(each, "")).join("")}`;
    if (typeof value === "object") return `${lead}table\n${dumpTable(value)}`;
    return `${lead}${typeof value === "string" ? `string '${value}'` : `${typeof value === "boolean" ? "boolean" : "integer"} ${value}`}\n`;
  };
  const dumpTable = (table) =>
    Object.entries(table)
      .map(([key, value]) => dump(value, `${key} `))
      .join("");
  for (const { input, expected } of suites.kevs.filter(({ valid }) => valid)) {
    expect(dumpTable(parseDocument(input, { dialect: "kevs" }).get([]))).toBe(expected);
  }
});

describe.each([
  ["kdl1", parseKdl1],
  ["kdl2", parseKdl2],
])("%s values", (dialect, parseOther) => {
  const valueOf = (entry) =>
    entry.getTag() === null ? entry.getValue() : { type: entry.getTag(), value: entry.getValue() };
  const nodesOf = (document) =>
    (document?.nodes ?? []).map((node) => ({
      name: node.getName(),
      ...(node.getTag() !== null && { type: node.getTag() }),
      arguments: node.getArgumentEntries().map(valueOf),
      properties: Object.fromEntries(node.getPropertyEntries().map((entry) => [entry.getName(), valueOf(entry)])),
      children: nodesOf(node.children),
    }));
  const plain = (nodes) =>
    JSON.stringify(nodes, (key, value) => {
      if (key === "properties") return Object.entries(value).toSorted(([a], [b]) => a.localeCompare(b));
      return typeof value === "bigint" || typeof value === "number" ? `number ${Number(value)}` : value;
    });

  test.skipIf(!suites[dialect])("agree with the expected output, as another parser reads it", () => {
    for (const { name, input, expected } of suites[dialect].filter(({ valid }) => valid)) {
      const ours = parseDocument(input, { dialect }).nodes();
      expect(plain(ours), name).toBe(plain(nodesOf(parseOther(expected))));
      // The other parser rounds large integers, so those are compared through ours.
      expect(ours, name).toEqual(parseDocument(expected, { dialect }).nodes());
    }
  });
});
