import { expect, test } from "vitest";
import { quickProject } from "../support/index.js";

const FILES = {
  "a.kv": "TOKEN=hunter2\n__proto__=x\nA=1\nA=2\n",
  "a.voll": 'db=true\ndb.port=5432\ndb..name="x"\n',
  "a.kevs": "t = {l = [1; -9223372036854775808;];};\n",
  "a.kdl": 'server port=80 {\n  "a.b" (t)#inf\n  host one two\n}\n',
  "bad.kv": "A=1\noops\n",
};

test.each([
  ["TOKEN", "a.kv", "hunter2\n"],
  ["A", "a.kv", "2\n"],
  ["__proto__", "a.kv", "x\n"],
  ["db.port", "a.voll", "5432\n"],
  ["t.l.1", "a.kevs", "-9223372036854775808\n"],
  ["t.l", "a.kevs", "[\n  1,\n  -9223372036854775808\n]\n"],
  ["server.port", "a.kdl", "80\n"],
  ["server.a.b", "a.kdl", "Infinity\n"],
  ["server.host.1", "a.kdl", "two\n"],
])("get %s %s", async (key, file, stdout) => {
  expect(await quickProject(FILES).run(["get", key, file])).toMatchObject({ status: 0, stdout, stderr: "" });
});

test.each([
  [["get", "constructor", "a.kv"], "is not set"],
  [["get", "t.l.2", "a.kevs"], "is not set"],
  [["get", "A", "bad.kv"], "B.5"],
  [["json", "bad.kv"], "B.5"],
  [["json", "a.kv", "--json-values"], "`TOKEN` is not JSON"],
])("%j prints no data", async (args, text) => {
  const { status, stdout, stderr } = await quickProject(FILES).run(args);
  expect([status, stdout, stderr.includes(text), stderr.includes("hunter2")]).toEqual([1, "", true, false]);
});

test("json prints the data", async () => {
  const { run } = quickProject(FILES);
  const json = async (...args) => JSON.stringify(JSON.parse((await run(["json", ...args], { input: "A=1\n" })).stdout));
  expect(await json("a.kv")).toBe('{"TOKEN":"hunter2","__proto__":"x","A":"2"}');
  expect(await json("-")).toBe('{"A":"1"}');
  expect(await json("a.voll", "--nested", "--json-values")).toBe('{"db":{"":true,"port":5432,"name":"x"}}');
  expect(JSON.parse(await json("a.kdl"))[0]).toMatchObject({
    properties: { port: 80 },
    children: [{ arguments: [{ type: "t", value: "Infinity" }] }, {}],
  });
  expect((await run(["json", "a.kevs"])).stdout).toContain("-9223372036854775808\n");
});

test("a key of too many parts cannot be nested, and says so", async () => {
  const result = await quickProject({ "a.voll": `${"a.".repeat(200_000)}a=1\n` }).run(["json", "a.voll", "--nested"]);
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("more than 512 parts") });
});
