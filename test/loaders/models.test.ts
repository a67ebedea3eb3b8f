import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { LOADERS } from "../../src/loaders/models/index.js";
import { loaderAt } from "../../src/loaders/named.js";
import { createRandom } from "../support/random.js";

/** Every model, by the name that gives it. */
const MODELS = Object.values(LOADERS).flatMap(({ name, otherVersions = [], variants = {} }) => [
  name,
  ...otherVersions.map(({ label }) => `${name}@${label}`),
  ...Object.keys(variants),
]);

const read = (name, text, env = {}) => loaderAt(name).read(text, new Map(Object.entries(env)));
const outcome = ({ refusal, unknown, values }) => (unknown ? "unknown" : refusal ? null : Object.fromEntries(values));

describe.each(["loaders.json", "realistic.json"])("the results recorded in %s", (file) => {
  const recorded = JSON.parse(readFileSync(new URL(`../../fixtures/${file}`, import.meta.url), "utf8"));

  test.each(Object.keys(recorded.loaders))("%s", (name) => {
    const expected = {};
    const actual = {};
    for (const { input, read: results } of recorded.cases) {
      // An input that names a command was not given to every loader.
      const { values } = results.find(({ loaders }) => loaders.includes(name)) ?? {};
      if (values === undefined) continue;
      const ranCommand = input.includes("echo hi") && values?.A === "hi";
      expected[input] = ranCommand || /<PID>|<HOME>|^"hangs"/.test(JSON.stringify(values)) ? "unknown" : values;
      actual[input] = outcome(read(name, input));
    }
    expect(Object.keys(actual).length).toBeGreaterThan(200);
    expect(actual).toEqual(expected);
  });
});

describe("beyond the recorded results", () => {
  test.each([
    ["dotenv", 'A=\n"x"\nB="a" b\n', { A: "x", B: '"a" b' }],
    ["dotenv-expand", "B=x\nA=${B:+y}${C:+z}$nullable\n", { B: "x", A: "yable" }],
    ["dotenv-expand", "A=$B\nB=$A\n", { A: "", B: "" }],
    ["next", "B=x\nA=${B:-d}\nC=${B}$\n", { B: "x", A: "d", C: "${B}$" }],
    ["next", "A=$B\nB=$A\n", null],
    ["vite", "Z=\\$B\nA=$Z\nB=x\n", { Z: "$B", A: "$B", B: "x" }],
    ["node", "A= \nB=2\n", { A: "B=2" }],
    ["node", 'A="1"\n  # c=1\nexport B=\nC=3', { A: "1", "# c": "1", "export B": "", C: "3" }],
    ["bun", "A=$B\nB=$C\nC=x\nE=\nF=${E:-d}${C-d}\n", { A: "$C", B: "x", C: "x", E: "", F: "${C-d}" }],
    ["bun", 'A="a\\\r\nb\r\nc"\rB=1', { A: "a\\\r\nb\nc", B: "1" }],
    ["python", "'A B'=1\nC=\"x\" y\nE=\nF=${E:-d}\n", { "A B": "1", E: "", F: "" }],
    ["phpdotenv", 'A=1\n# B="x\nC=2\n', { A: "1" }],
    ["phpdotenv", "B=C\nAC=x\nD=${A${B}}\nB\n", { AC: "x", D: "x" }],
    ["symfony", "B=x\nA=$B y\nC=${D:=d}'e'\n", { B: "x", A: "x y", C: "de", D: "d" }],
    ["ruby", "export A=\n", null],
    ["ruby", 'DOTENV_LINEBREAK_MODE=legacy\nA="a\\nb"\n', { DOTENV_LINEBREAK_MODE: "legacy", A: "a\nb" }],
    ["godotenv", 'A="say \\"hi\\""\nB=1 # a # b\n', { A: 'say "hi\\', B: "1 # a" }],
    ["compose", 'B=x\nA=${B:+y}${C+z}${B:?no}\nD="\\0101"E=1\n', { B: "x", A: "yx", D: "A", E: "1" }],
    ["docker", `A=${"x".repeat(65536)}\n`, null],
    ["systemd", "# note \\\nA=1\nB='a' \"b\" c\n", { B: "abc" }],
    ["systemd", "; OLD='x\nA=1\n", { A: "1" }],
    ["symfony", "E=\nA=${E:-d}\nB=${E:=e}\n", { A: "d", B: "e", E: "e" }],
    ["symfony@8", "A=${B}/${C:-c}\nB=${D}\nD=d\nC=${C:-e}\n", { A: "d/e", B: "d", C: "e", D: "d" }],
    ["phpdotenv@5.6", 'A="1\nB="\n', { A: "1\nB=" }],
    ["ruby@2", "export A=\nexport A\nB\n", { A: "" }],
    ["ruby@2", "A=1\nexport B\n", null],
    [
      "make",
      "A:=$(B)1\nB=2\nB+=3\nB?=4\nC=a\\#b$$ \\\n  c\nD=${B:=x}\n",
      { A: "1", B: "2 3", C: "a#b$ c", D: "2x 3x" },
    ],
    ["make", "A=$(shell zq)\n", "unknown"],
    ["make", "A: http://x\n", null],
    ["xargs", "A='1 B=2'\nA+=3\nC=it's\nD=4\n", { A: "13", B: "2" }],
    ["django-environ@0.11", "A=a#b\nB= 'c#d' # e\n", { A: "a", B: "c#d" }],
    ["dotenvy", "\uFEFFA=1\nA=2\nB=$A_x\n", { A: "1", B: "1_x" }],
    ["dotenvy", 'A=1\nB="$A"\n', null],
    ["dotenvy", "A=1  # it's\nB=2\n", null],
    ["dotenvy@0.15.0", 'A="1\n2"\n', null],
    ["kustomize", "2FA=1\nexport A=2\n=3\n", { "2FA": "1", "export A": "2" }],
    ["just", "A=1\nA=2\n", { A: "2" }],
    ["just", "\uFEFFA=1\n", null],
    ["dotenvx", "A=\\$(zq)\n", "unknown"],
    ["dotenv-expand@1000", "A='$(zq)'\n", "unknown"],
    ["nuxt", "_B=1\nA=$_B/$C\n", { A: "1/$C" }],
    ["expo", "ENV=test\n", null],
    ["expo@55", "ENV=test\nA=\n", { ENV: "test", A: "" }],
    ["expo@54", "ENV: test\nA=\n", { ENV: "test" }],
    ["shell", 'export A={"a":1,"b":2} B=My App\n', { A: "b:2", B: "My" }],
    ["shell", "A=(a b)\nB=(a)b\nC=x $5\nC+=$'\\t'\n", { B: "(a)b", C: "x\t" }],
    ["shell", "UID=1000;A=1\nB=1&&C=2||D=3\nE=1|F=2\nunset B\n", { C: "2" }],
    ["shell", "A=x<<w\nB=1\nw\nC=w w$$\n", { A: "x" }],
  ])("%s %#", (name, text, expected) => {
    expect(outcome(read(name, text))).toEqual(expected);
  });

  test.each([
    ["A\nB=1\n", { "A\nB": "1" }],
    ["A=1\n=2\nB=3\n", { A: "1" }],
    ["A=1\n#c=2", { A: "1", "#c": "2" }],
    ['export A= \r\nB="x\\ny" z\n', { A: "", B: "x\ny" }],
  ])("Node 20 reads %j", (text, expected) => {
    expect(outcome(read("node@20", text))).toEqual(expected);
  });
});

describe("the environment", () => {
  const valueOf = (name, text, env) => read(name, text, env).values.get("A");
  const OVERRIDING = ["compose", "docker", "systemd", "shell", "make", "xargs", "kubectl"];
  const KEEPING = [
    "dotenv",
    "dotenv-expand",
    "next",
    "vite",
    "node",
    "bun",
    "python",
    "phpdotenv",
    "symfony",
    "ruby",
    "godotenv",
    "django-environ",
    "decouple",
    "dotenvy",
    "just",
    "deno",
    "dotenvx",
    "nuxt",
    "expo",
    "cra",
  ];
  const versionsOf = (names) => MODELS.filter((model) => names.includes(model.split("@")[0]));

  test("wins over the file, except where the file sets up a process", () => {
    for (const name of versionsOf(KEEPING)) expect(valueOf(name, "A=file\n", { A: "outer" }), name).toBe("outer");
    for (const name of OVERRIDING) expect(valueOf(name, "A=file\n", { A: "outer" }), name).toBe("file");
  });

  test("serves the references of each loader that has them, except godotenv", () => {
    for (const name of MODELS.filter((model) => model !== "godotenv")) {
      const inFile = valueOf(name, "B=outer\nA=${B}\n", {});
      expect(valueOf(name, "A=${B}\n", { B: "outer" }), name).toBe(inFile);
    }
    expect(valueOf("godotenv", "A=${B}\n", { B: "outer" })).toBe("");
  });

  test("django-environ takes a value that starts with `$` for a name when it is asked for it", () => {
    const { readAsAsked } = LOADERS["django-environ"];
    const text = "A='$k3!x'\nB=$C\nC=a$b\nD=$OUTER\n";
    expect(outcome(readAsAsked(text, new Map([["OUTER", "o"]])))).toEqual({ B: "a$b", C: "a$b", D: "o" });
    expect(outcome(readAsAsked("A=$A\n", new Map()))).toBe(null);
  });

  test("fills a bare key in Docker and Compose, and a tilde in a shell", () => {
    for (const name of ["docker", "compose"]) expect(outcome(read(name, "A\nB\n", { A: "1" }))).toEqual({ A: "1" });
    expect(outcome(read("shell", "A=~/a:~\n", { HOME: "/h" }))).toEqual({ A: "/h/a:/h" });
  });
});

describe("incidents", () => {
  test.each(["symfony", "ruby", "shell"])("%s does not guess the output of a command", (name) => {
    const text = "A=1\r\nB=a$(w)\nC='$(w)'\nD=\"\\$(w)\"\n";
    const { commands, unknown, values } = read(name, text);
    expect([...commands, unknown].map(({ at }) => text.slice(0, at).split("\n").length)).toEqual([2, 2]);
    expect(["B", "C", "D"].map((key) => values.get(key))).toEqual(["a\uFFFC", "$(w)", "$(w)"]);
  });

  test("a shell runs words and opens files, yet its values are known", () => {
    const reading = read("shell", "A=one two\nB=x>w\nexport C=3\n");
    expect(outcome(reading)).toEqual({ B: "x", C: "3" });
    expect(reading.commands.map(({ at }) => at)).toEqual([6, 13]);
  });

  test.each([
    "A=$RANDOM",
    "A=~user",
    "A=$((1+2))",
    "source other",
    "w && A=1",
    "export UID=1",
    "if w; then\n  A=1\nfi",
    "case $B in\n a) A=1;;\nesac",
    "f() { A=1; }",
  ])("only a shell can tell %j", (text) => {
    const { unknown, refusal } = read("shell", text);
    expect([unknown !== undefined, refusal]).toEqual([true, undefined]);
  });

  test("after a refusal, only a shell keeps what it has set", () => {
    const text = "A=1\nB=2;C=it's\n";
    expect(read("shell", text)).toMatchObject({ values: new Map([["A", "1"]]), refusal: { at: text.indexOf("'") } });
    expect(read("symfony", text).values.size).toBe(0);
  });

  test.each(["phpdotenv", "godotenv", "compose", "docker", "symfony"])("%s counts places in the text given", (name) => {
    const text = `${/sym|go/.test(name) ? "" : "\uFEFF"}A=1\r\n\r\n\r\nB ?=2\r\n`;
    expect(read(name, text).refusal.at).toBe(text.indexOf("B"));
  });
});

describe("hostile input", () => {
  const expanding = MODELS.filter((name) => read(name, "B=1\nA=${B}\n").values.get("A") === "1");

  test.each(expanding)("%s gives up on a billion laughs", (name) => {
    const key = (level) => `K${100 + level}`;
    const lines = Array.from({ length: 40 }, (_, level) => `${key(level + 1)}=${`\${${key(level)}}`.repeat(9)}\n`);
    expect(read(name, `${key(0)}=lol\n${lines.join("")}`).unknown?.reason).toMatch(/grows too large/);
  });

  test.each(["dotenv-expand", "vite"])("%s gives up on a cycle", (name) => {
    expect(read(name, "A=z$B\nB=x$C\nC=y$B\n").unknown?.reason).toMatch(/never ends/);
  });

  test.each([
    ["bun", "${B:-", "}"],
    ["compose", "${B:-", "}"],
    ["shell", "${B:-", "}"],
    ["shell", '"$(', ')"'],
  ])("%s gives up on deep nesting of %s", (name, open, close) => {
    expect(outcome(read(name, `A=${open.repeat(20_000)}x${close.repeat(20_000)}\n`))).toBe("unknown");
  });

  test.each(MODELS)("%s takes the names of an object's members as data", (name) => {
    expect([...read(name, "constructor=1\ntoString=2\n").values.values()]).toEqual(["1", "2"]);
    // Some loaders take no key with two underscores in front.
    expect(read(name, "__proto__=1\n").values.get("__proto__")).toBe(
      read(name, "__other__=1\n").values.get("__other__"),
    );
  });

  test("every incident lies in the text, and its reason is a plain phrase", () => {
    const { pick, some } = createRandom(1);
    const scraps = [
      ..."\"'`\\$# =\n{}();&|<>[]!\uFEFF",
      "if ",
      "fi",
      ";;",
      "A=",
      "f()",
      "<<",
      "$(",
      "${A",
      "\r\n",
      "Q",
    ];
    const strays = [];
    let incidents = 0;
    for (let round = 0; round < 1000; round++) {
      const text = some(10, () => pick(scraps)).join("");
      for (const name of MODELS) {
        const { refusal, unknown, commands } = read(name, text);
        for (const { at, reason } of [refusal, unknown, ...commands].filter(Boolean)) {
          incidents++;
          if (text[at] === undefined || !/^[a-z ,]+$/.test(reason)) strays.push({ name, text, at, reason });
        }
      }
    }
    expect(strays).toEqual([]);
    expect(incidents).toBeGreaterThan(2000);
  });
});
