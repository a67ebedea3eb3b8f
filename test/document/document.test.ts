import { describe, expect, test, vi } from "vitest";
import { Reader } from "../../src/document/reader.js";
import { toReport } from "../../src/api/diagnostics.js";
import { DiagnosticError, parseDocument } from "../../src/api/index.js";

const open = (dialect, text, options = {}) => parseDocument(text, { dialect, ...options });

function failureOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(DiagnosticError);
    return toReport(error);
  }
  throw new Error("nothing was thrown");
}

test.each([
  ["kv", "# c\nA =1\nbroken\n", "A", "two words", "# c\nA =two words\nbroken\n"],
  ["kv", "A=1\nA=2\n", "A", 3, "A=1\nA=3\n"],
  ["kv", "A=1", "A", 2, "A=2\n"],
  ["voll", "a = 1\n", "b", 2, "a = 1\nb=2\n"],
  ["kv", "A=1", "B", 2, "A=1\nB=2\n"],
  ["kv", "  host =a\r\n  id   =b\r\n", "xy", "", "  host =a\r\n  id   =b\r\n  xy   =\r\n"],
  ["kv", "", "A", true, "A=true\n"],
  ["voll", "a.b = 1\n", "c", " 2", "a.b = 1\nc = 2\n"],
  ["dotenv", "export A='x' # c\n", "A", "y z", "export A='y z' # c\n"],
  ["dotenv", "A='x'\n", "A", "it's", 'A="it\'s"\n'],
  ["dotenv", "A=x # c\n", "A", "#fff", 'A="#fff" # c\n'],
  ["dotenv", "A= # c\n", "A", "x", "A=x # c\n"],
  ["dotenv", 'A="x"\n', "A", "a\nB=1", 'A="a\nB=1"\n'],
  ["dotenv", "A=old\n", "A", "a;B=2", "A='a;B=2'\n"],
  ["dotenv", "A=old\n", "A", "$(echo x)", "A='$(echo x)'\n"],
  ["dotenv", 'A="old"\n', "A", "pa$$word", "A='pa$$word'\n"],
  ["dotenv", "A=~/x\n", "A", "~/x", "A='~/x'\n"],
  ["dotenv", 'A="x"\n', "A", "C:\\new", "A='C:\\new'\n"],
  ["dotenv", 'export A="x"\n', "B", "y", 'export A="x"\nexport B="y"\n'],
  ["ecf", "format 1\na: 1.5\n", "a", 2, "format 1\na: 2.0\n"],
  ["ecf", 'format 1\r\na: "x"\r\n', "a", "one\ntwo", 'format 1\r\na: "\r\n"one\r\n"two\r\n'],
  ["ecf", "format 1\na: 1\na: 2\n", "a", null, "format 1\na: empty\na: 2\n"],
  ["ecf", "", "a b", -3, "format 1\na b: -3\n"],
  ["kevs", "a = 0xFF; # c\n", "a", 171, "a = 0xAB; # c\n"],
  ["kevs", "a = `x`;\n", "a", "C:\\d", "a = `C:\\d`;\n"],
  ["kevs", "a = `x`;\n", "a", 'a`"\n', 'a = "a`\\"\\n";\n'],
  ["kevs", "t = {\n\tx = 1;\n};\n", ["t", "y"], [1, { z: true }], "t = {\n\tx = 1;\n\ty = [1; {z = true;};];\n};\n"],
  ["kevs", "l = [1;];\n", ["l", 1], 2n ** 63n - 1n, "l = [1; 9223372036854775807;];\n"],
  ["kevs", "", ["a", "b"], "x", 'a = {b = "x";};\n'],
  ["kdl2", "n (u8)1 2 // c\n", "n", 5, "n (u8)5 2 // c\n"],
  ["kdl2", "theme dark\n", "theme", "light", "theme light\n"],
  ["kdl2", "theme dark\n", "theme", "true", 'theme "true"\n'],
  ["kdl2", 'n #"x"#\n', "n", 'a"#b', 'n ##"a"#b"##\n'],
  ["kdl2", 'n """\n  a\n  """\n', "n", "b\nc", 'n """\n  b\n  c\n  """\n'],
  ["kdl2", "n a=1 a=2 {\n  b\n}\n", ["n", "a"], false, "n a=1 a=#false {\n  b\n}\n"],
  ["kdl2", "n 1 {\n  b\n}\n", ["n", { property: "a b" }], null, 'n 1 "a b"=#null {\n  b\n}\n'],
  ["kdl2", "n {\n  b\n}\n", ["n", "c", "d"], 1, "n {\n  b\n  c {\n    d 1\n  }\n}\n"],
  ["kdl2", "n { b }\n", ["n", "c"], [1, 2], "n { b; c 1 2; }\n"],
  ["kdl2", "n 1\nn 2\n", [{ node: "n", index: 0 }, 1], 9, "n 1 9\nn 2\n"],
  ["kdl2", "n 1\n", [{ node: "n", index: 1 }], 2, "n 1\nn 2\n"],
  ["kdl", "a true\n", ["a", "b"], false, "a true {\n    b false\n}\n"],
])("in %s %j, setting %j", (dialect, text, key, value, expected) => {
  expect(open(dialect, text).set(key, value).toString()).toBe(expected);
});

test.each([
  ["kv", "A", "x\nB=2"],
  ["kv", "A", "x\r"],
  ["kv", "A", "\0"],
  ["kv", "A", null],
  ["kv", "B=1\nC", "x"],
  ["kv", "#B", "x"],
  ["kv", ["A", "b"], "x"],
  ["voll", "_b", "x"],
  ["dotenv", "A", "#\"'`"],
  ["dotenv", "A", "x'\"\nB=2\n"],
  ["dotenv", "A", "${B}"],
  ["ecf", "a: b", 1],
  ["ecf", "A", [1]],
  ["kevs", "A", 1.5],
  ["kevs", "A", 2n ** 63n],
  ["kevs", "A", { "b = 1; c": 2 }],
  ["kdl1", "A", Infinity],
  ["kdl2", ["A", 5], 1],
])("%s refuses to set %j", (dialect, key, value) => {
  const text = { ecf: "format 1\nA: 1\n", kevs: "A = 1;\n", kdl1: "A 1\n", kdl2: "A 1\n" }[dialect] ?? "A=1\n";
  const document = open(dialect, text);
  expect(failureOf(() => document.set(key, value)).message).toContain("cannot hold");
  expect(document.toString()).toBe(text);
});

test.each([
  ["kv", "\ufeffA=1\n# c\nB=2\nA=3\n", "A", "\ufeff# c\nB=2\n"],
  ["dotenv", 'A="x\ny" # c\nB=1\n', "A", "B=1\n"],
  ["ecf", 'format 1\na: "\n"x\nb: 1\na: 2\n', "a", "format 1\nb: 1\n"],
  ["kevs", "t = {a = 1; b = 2;}; # c\n", ["t", "a"], "t = { b = 2;}; # c\n"],
  ["kevs", "l = [\n  1; # one\n  2;\n];\n", ["l", 0], "l = [\n  # one\n  2;\n];\n"],
  ["kdl1", "a 1 \\\n\nb\n", "a", "b\n"],
  ["kdl2", "n 1 a=1 a=2\n", ["n", "a"], "n 1\n"],
  ["kdl2", "a {\n  b\n}\nc\na; a\n", "a", "c\n\n"],
])("in %s %j, deleting %j", (dialect, text, key, expected) => {
  const document = open(dialect, text);
  expect([document.delete(key), document.toString(), document.delete("absent")]).toEqual([true, expected, false]);
});

test("set refuses a key that a broken line also sets, and a quote that would pair with an open one", () => {
  expect(failureOf(() => open("dotenv", "A=1\nA: 2\n").set("A", "3")).start.line).toBe(2);
  expect(failureOf(() => open("dotenv", 'A="x\nB=1\n').set("B", "it's\nC=2")).message).toContain("cannot hold");
});

test("repeated keys follow the dialect, and Kv may choose", () => {
  const text = "A=1\nB=2\nA=3\n";
  for (const dialect of ["kv", "voll", "dotenv"]) expect(open(dialect, text).get("A")).toBe("3");
  expect(open("ecf", "format 1\nA: 1\nA: 3\n").get("A")).toBe(1);
  expect(open("kv", text, { duplicates: "first" }).toJSON()).toEqual({ A: "1", B: "2" });
  const strict = open("kv", text, { duplicates: "reject" });
  expect([strict.get("A"), strict.getAll("A"), strict.keys()]).toEqual([undefined, ["1", "3"], ["B"]]);
  expect(strict.diagnostics).toMatchObject([{ name: "duplicate-key", severity: "error", start: { line: 3 } }]);
  expect(() => open("voll", text, { duplicates: "first" })).toThrow(TypeError);
});

test("names that objects inherit are only data", () => {
  for (const document of [open("kv", "__proto__=1\n"), open("kevs", "__proto__ = {polluted = 1;};\n")]) {
    expect(Object.keys(document.toJSON())).toEqual(["__proto__"]);
    expect([document.has("constructor"), document.get("toString")]).toEqual([false, undefined]);
  }
  expect(JSON.stringify(open("voll", "constructor.prototype.polluted=1\n").toJSON({ nested: true }))).toBe(
    '{"constructor":{"prototype":{"polluted":"1"}}}',
  );
  expect({}.polluted).toBeUndefined();
});

test("a document keeps its own copy, and a string's lone surrogates", () => {
  const bytes = Buffer.from("A=1\n");
  const document = parseDocument(bytes);
  bytes.fill(0);
  document.toBytes().fill(0);
  expect(document.toString()).toBe("A=1\n");
  expect(parseDocument("A=\ud800\n").set("B", 1).toString()).toBe("A=\ud800\nB=1\n");
});

describe("typed getters", () => {
  test("take VOLL's booleans and no others", () => {
    const read = (text, options) => open("voll", `a=${text}\n`).getBoolean("a", options);
    expect(["true", "TRUE", "on", "ON", "1", "false", "FALSE", "off", "OFF", "0"].map((text) => read(text))).toEqual([
      ...Array(5).fill(true),
      ...Array(5).fill(false),
    ]);
    for (const text of ["True", "yes", " true", '"true"', ""]) expect(() => read(text)).toThrow(/not a boolean/);
    expect(read(' "on" ', { trim: true, unquote: true })).toBe(true);
  });

  test("trim and unquote only when asked, and only one matching pair", () => {
    const read = (text, options) => open("voll", `a=${text}\n`).getString("a", options);
    expect([read(' " x " '), read(' " x " ', { trim: true, unquote: true }), read(`"'x'"`, { unquote: true })]).toEqual(
      [' " x " ', " x ", "'x'"],
    );
    expect([read(`"x'`, { unquote: true }), read("'x'", { unquote: '"' })]).toEqual([`"x'`, "'x'"]);
  });

  test("fail with a diagnostic at the value", () => {
    expect(failureOf(() => open("kv", "A=1\nPORT=80a\n", { path: "a.kv" }).getInteger("PORT"))).toMatchObject({
      file: "a.kv",
      start: { line: 2, column: 6 },
      end: { column: 9 },
    });
    expect(failureOf(() => open("kdl", 'a { port "80" }').getNumber(["a", "port"])).start.column).toBe(10);
    expect(failureOf(() => open("kv", "PORT=1\n").getString("PROT")).help).toBe("did you mean `PORT`?");
  });

  test("keep 64-bit integers exact", () => {
    const big = 9223372036854775807n;
    for (const document of [
      open("kv", `a=${big}\n`),
      open("ecf", `format 1\na: ${big}\n`),
      open("kevs", `a = ${big};\n`),
      open("kdl", `a ${big}`),
    ]) {
      expect(document.getBigInt("a")).toBe(big);
      expect(() => document.getInteger("a")).toThrow(DiagnosticError);
      expect(JSON.stringify(document)).toContain(`"${big}"`);
    }
    expect(open("voll", `a={"n":[${big},"s1",1.5]}\n`).getJson("a")).toEqual({ n: [big, "s1", 1.5] });
  });
});

test("the nested view keeps a value beside children, and ignores stray dots", () => {
  const document = open("voll", "p=1\np.c=2\np..c.=3\n");
  const parent = document.nested().children.get("p");
  expect([parent.value, parent.children.get("c").value, document.get("p.c")]).toEqual(["1", "3", "2"]);
  expect(document.toJSON({ nested: true })).toEqual({ p: { "": "1", c: "3" } });
});

describe("ECF", () => {
  const updaters = [
    (document) => document.set("name", document.get("title")).delete("title"),
    (document) => document.set("size", 2),
  ];

  test("adds missing defaults, and upgrades from its format", () => {
    const document = open("ecf", 'format 1\n# kept\ntitle: "x"\n');
    expect([document.upgrade(updaters), document.upgrade(updaters), document.formatVersion]).toEqual([true, false, 3]);
    expect(document.addDefaults({ size: 9, on: true })).toEqual(["on"]);
    expect(document.toString()).toBe('format 3\n# kept\nname: "x"\nsize: 2\non: true\n');
    const later = open("ecf", "format 2\n");
    later.upgrade(updaters);
    expect(later.toString()).toBe("format 3\nsize: 2\n");
  });

  test("refuses a newer format, and keeps nothing of a failed upgrade", () => {
    expect(failureOf(() => open("ecf", "format 4\n").upgrade(updaters)).start.column).toBe(8);
    const document = open("ecf", "format 1\n");
    expect(() => document.upgrade([updaters[1], (same) => same.getString("absent")])).toThrow(/not set/);
    expect(document.toString()).toBe("format 1\n");
  });
});

describe("setAll", () => {
  test.each([
    ["kv", "A=1\nB=2"],
    ["voll", ""],
    ["dotenv", "export A='1' # one\r\nB=2\r\n"],
    ["dotenv", "A=it's\nB=2\n"],
    ["ecf", ""],
    ["kevs", "A = 1;\nB = 2;\n"],
    ["kdl", "A 1\nB"],
  ])("in %s, %j gets what one `set` after another gives", (dialect, text) => {
    const pairs = [
      ["C", "c"],
      ["A", "x"],
      ["D", "d"],
      ["E", "e"],
      ["D", "d"],
      ["B", "y"],
      ["A", "z"],
      ["F", "f"],
    ];
    const oneByOne = parseDocument(text, { dialect });
    for (const [key, value] of pairs) oneByOne.set(key, value);
    expect(parseDocument(text, { dialect }).setAll(pairs).toString()).toBe(oneByOne.toString());
  });

  test("a later change sees what an earlier one has made", () => {
    const document = parseDocument("t = { x = 1; };\n", { dialect: "kevs" });
    document.setAll(
      new Map([
        [["t"], { y: 2 }],
        [["t", "x"], 1],
        [["u", "a"], 1],
        [["u", "b"], 2],
      ]),
    );
    expect(document.toJSON()).toEqual({ t: { x: 1, y: 2 }, u: { a: 1, b: 2 } });
  });

  test("changes nothing if one change fails, and names that one", () => {
    const document = parseDocument("A=1\n");
    expect(() => document.setAll({ A: "2", B: "3", C: "x\nD=4", E: "5" })).toThrow("`C`");
    expect(document.toString()).toBe("A=1\n");
    expect(() => document.setAll("A")).toThrow(TypeError);
  });

  test.each(["kv", "dotenv", "ecf", "kevs", "kdl2"])(
    "in %s, it and addDefaults parse a fixed number of times",
    (dialect) => {
      const values = (value) => Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`K${index}`, value]));
      const document = parseDocument("", { dialect });
      const after = vi.spyOn(Reader.prototype, "after");
      expect(document.addDefaults(values("a"))).toHaveLength(200);
      expect(document.setAll(values("b c")).get("K199")).toBe("b c");
      expect(after).toHaveBeenCalledTimes(3);
      after.mockRestore();
    },
  );
});
