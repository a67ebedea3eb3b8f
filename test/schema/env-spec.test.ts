import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/all.js";
import { format } from "../../src/api/format.js";
import { DiagnosticError, fix, lint, parse, render } from "../../src/api/index.js";
import { readSchema } from "../../src/schema/read.js";
import { CASES, layOut } from "../../tools/loaders/schema-cases.mjs";
import { found } from "../support/index.js";

const check = (input, schema, options = {}) => lint(input, { path: ".env", schema, ...options }).diagnostics;
const names = (...args) => check(...args).map(({ name }) => name);
const wrong = (...args) => check(...args).filter(({ name }) => name === "wrong-value");
const PORT = "# @type=port\nPORT=\n";
const MODE = "# @type=enum(development, production, eu-1, eu-2)\nMODE=\n";

function problemsOf(schema) {
  try {
    check("", schema);
  } catch (error) {
    expect(error).toBeInstanceOf(DiagnosticError);
    return [error.diagnostic, ...error.diagnostic.related].map(({ message, help }) => `${message}; ${help}`);
  }
  return [];
}

// tools/loaders/compare-schema.mjs holds the same table against varlock.
test.each(CASES)("$type takes and refuses the values of the table", (each) => {
  const { rows, schema, file } = layOut([each]);
  const refused = check(file, schema).filter(({ severity }) => severity === "error");
  expect(refused.map(({ start }) => rows[start.line - 1].value)).toEqual(
    rows.filter(({ ours }) => !ours).map(({ value }) => value),
  );
});

test("a wrong value has a label in each file, and the library shows both", () => {
  const result = lint("A=1\nPORT=80800\n", { path: ".env", schema: `# The port\n${PORT}` });
  expect(result.diagnostics).toMatchObject([
    {
      code: "L.34",
      severity: "error",
      help: "give a whole number from 0 to 65535",
      labels: [
        { primary: true, start: { line: 2, column: 6 }, end: { column: 11 } },
        { file: "<schema>", start: { line: 2, column: 3 } },
      ],
    },
  ]);
  for (const format of ["fancy", "narrated", "frame"]) expect(render(result, { format })).toContain("# @type=port");
});

describe("the value that is judged", () => {
  test.each([
    ['PORT="80"', undefined, 0],
    ['PORT="80"', "dotenv", 0],
    ['PORT="80"', "docker", 1],
    ['PORT="80"', ["compose", "docker"], 1],
    ["PORT=80 # note", "shell", 0],
    ["PORT=80 # note", "systemd", 1],
    ["PORT=x", ["compose", "docker"], 1],
    ["PORT=${OTHER}", undefined, 0],
    ["PORT=${OTHER:-x}", "compose", 0],
    ["PORT=$OTHER", "shell", 0],
    ["PORT=$(cat f)", "shell", 0],
    ["PORT=${OTHER}", "docker", 1],
    ["PORT='${OTHER}'", undefined, 1],
    ["BASE=80800\nPORT=$BASE", "shell", 1],
    ["BASE=80\nPORT=$BASE", "shell", 0],
    ["BASE=$OTHER\nPORT=x$BASE", "shell", 0],
    ["PORT=fallback($A, 80)", undefined, 0],
    ['PORT="encrypted:BDqDBibm4wsYqMpCjTQ6BsDHmMadg9K3dAt+Z9HPMfLE"', "dotenv", 0],
    ["PORT=x\nPORT=80", undefined, 0],
    ["PORT=80\nPORT=x", undefined, 1],
    ["A = 1\nPORT=x", "docker", 1],
    ["PORT=80\r", "shell", 0],
  ])("in %j with the loader %j gives %i errors", (line, loader, count) => {
    expect(wrong(`${line}\n`, PORT, { loader })).toHaveLength(count);
    expect(names(`${line}\n`, PORT, { loader })).not.toContain("required-key");
  });

  test("names the reader that keeps quotes or a comment", () => {
    expect(wrong('PORT="80"\n', PORT, { loader: "docker" })).toMatchObject([
      { message: expect.stringContaining("docker"), help: "remove the quotes" },
    ]);
    expect(wrong('PORT="x"\n', PORT, { loader: "docker" })[0].help).toMatch(/^remove the quotes, and give/);
    expect(wrong("PORT=80 # web\n", PORT, { path: "a.kv" })[0].help).toBe("move the comment to a line of its own");
  });

  test.each([
    ["a.kv", "PORT=80\n", "PORT=${A}\n"],
    ["a.kv", "PORT=80", "PORT=x\nPORT=80"],
    ["a.voll", "PORT=x\nPORT=80\n", 'PORT="80"\n'],
    ["a.ecf", "format 1\nPORT: 80\n", "format 1\nPORT: 80800\n"],
    ["a.ecf", 'format 1\nPORT: "80"\n', "format 1\nPORT: true\n"],
  ])("in %s, %j fits and %j does not", (path, good, bad) => {
    expect(names(good, PORT, { path }).filter((name) => /wrong-value|required-key/.test(name))).toEqual([]);
    expect(wrong(bad, PORT, { path })).toHaveLength(1);
  });

  test("is the schema's own where the file gives none", () => {
    expect(wrong("A=1\n", "# @type=port\nPORT=80800\n")[0].labels.map(({ file }) => file)).toEqual([
      undefined,
      "<schema>",
      "<schema>",
    ]);
    expect(names("PORT=80\n", "# @type=port\nPORT=your-port\n")).toEqual([]);
  });
});

describe("a near miss", () => {
  test.each([
    [".env", "MODE=prodution # note\n", "MODE=production # note\n"],
    [".env", "MODE='Production'\n", "MODE='production'\n"],
    ["a.kv", "MODE=productionmode\n", "MODE=production\n"],
    ["a.kv", "MODE=dev\n", "MODE=development\n"],
    ["a.ecf", 'format 1\nMODE: "prodution"\n', 'format 1\nMODE: "production"\n'],
  ])("in %s, %j has an unsafe fix", (path, input, output) => {
    expect(fix(input, { path, schema: MODE }).output).toBe(input);
    expect(fix(input, { path, schema: MODE, unsafe: true })).toEqual({ output, diagnostics: [] });
  });

  test.each(["eu-3", "eu", "staging"])("is not guessed for %s", (value) => {
    const [{ fix: proposed, help }] = check(`MODE=${value}\n`, MODE);
    expect([proposed, help]).toEqual([undefined, "give `development`, `production`, `eu-1` or `eu-2`"]);
  });
});

test.each([
  ["A=", "", ["required-key"]],
  ["A=", "A=\n", ["required-key"]],
  ["A=", "# A=1\n", ["required-key"]],
  ["A=", "A: 1\n", ["missing-operator"]],
  ["A=", 'A="1\n', ["unterminated-string"]],
  ["A=1", "", []],
  ["A=1", "A=\n", []],
  ["A=1", 'A=""\n', ["required-key"]],
  ["A=exec(`id`)", "", []],
  ["A=undefined", "", ["required-key"]],
  ["# @optional @type=port\nA=", "A=\n", []],
  ["A= # @optional", "", []],
  ["# @required=false\nA=", "", []],
  ["# @required=forEnv(production)\nA=", "", []],
  ["# @defaultRequired=false\n# ---\nA=", "", []],
  ["# @defaultRequired=false\n\n# @required\nA=", "", ["required-key"]],
  ["# @defaultRequired=infer\n\nA=", "", []],
  ["# @defaultRequired=infer\n\nA=1", 'A=""\n', ["required-key"]],
  ["# @import(../)\n\nA=", "", []],
  ["# @import(../, pick=[A*])\n\nAB=", "", []],
  ["# @import(../, pick=[B])\n\nA=", "", ["required-key"]],
  ["# prose with @optional in it\nA=", "", ["required-key"]],
  ["# @deprecated\nA=", "", []],
  ["# @deprecated\nA=", "A=1\n", ["deprecated-key"]],
  ["# @deprecated=false\nA=", "A=1\n", []],
  ["# @type=port\nA=", "# voll-lint-disable-next-line wrong-value\nA=x\n", []],
])("with the schema %j, %j gives %j", (schema, input, expected) => {
  expect(names(input, schema)).toEqual(expected);
});

const RUNNING = `# @plugin(@varlock/1password-plugin)
# @initOp(
#   token=$OP_TOKEN, # a remark
#   allowAppAuth=forEnv(dev),
# )
# @defaultSensitive=inferFromPrefix(PUBLIC_) @defaultRequired=false
# ----------

# @type=opServiceAccountToken @docs("the guide", https://example.com/a#b)
OP_TOKEN=
# @type=if(forEnv(dev), string, url)
A=remap($ENV,
  # a remark with an ' in it
  "a b", x#y,

  undefined, fallback($b, 'c'),
) # @sensitive={preventLeaks=false}
# @type=array(enum(a, b), unique=true)
B=[
  a,
  b,
]
# @type=enum(a, $OTHER)
C={
  one=1,
}
# @type=number(max=if($A, 1, 2))
D=
DB_PASSWORD=if($isProd, exec(\`echo "\${A"\`), pa$word)
E="""
  two "lines"

"""
# @type=port
# OLD=1

F=\`\`\`
x
\`\`\`
`;

describe.each([
  ["LF", RUNNING],
  ["CRLF", RUNNING.replaceAll("\n", "\r\n")],
])("a schema that needs running, with %s,", (_, schema) => {
  const options = { path: "app/.env.schema", loader: "docker" };

  test("is clean, and nothing changes it", () => {
    expect(found(schema, { ...options, rules: { "unquoted-space": "warn" } })).toEqual([]);
    expect(fix(schema, { ...options, unsafe: true }).output).toBe(schema);
    expect(format(schema, options)).toEqual({ output: schema, diagnostics: [] });
    const keys = parse(schema, options).entries.flatMap(({ key }) => key ?? []);
    expect(keys).toEqual(["OP_TOKEN", "A", "B", "C", "D", "DB_PASSWORD", "E", "F"]);
  });

  test("judges only what it can", () => {
    expect(names("OP_TOKEN=x\nA=x\nB=x\nC=x\nD=99\nF=x\n", schema)).toEqual([]);
    expect(names("D=x\n", schema)).toEqual(["wrong-value"]);
  });
});

test("a call over several lines stays an error in other files, and where it is never closed", () => {
  expect(found("A=f(\n  a,\n)\n", { path: ".env" })).toContain("missing-operator@2:3");
  expect(found("A=f(\n  a,\nB=1\n", { path: ".env.schema" })).toEqual(["missing-operator@2:3"]);
});

test.each([
  ["# @type=prot\nA=", "there is no type `prot`; did you mean `port`?"],
  ["# @type=Number(min=1)\nA=", "did you mean `number`?"],
  ["# @type=bool\nA=", "did you mean `boolean`?"],
  ["# @requird\nA=", "did you mean `@required`?"],
  ["# @type=string(minLenght=1)\nA=", "did you mean `minLength`?"],
  ["# @type=number(min=low)\nA=", "`min` is not a number"],
  ["# @type=ip(version=5)\nA=", "give `4` or `6`"],
  ["# @type=enum\nA=", "an enum needs"],
  ["# @type=enum(a, b\nA=", "cannot be read"],
  ["# @type=enum(a b)\nA=", "cannot be read"],
  ["# @type\nA=", "names no type"],
  ['# @type=string(matches="(")\nA=', "unterminated group"],
  ["# @required=maybe\nA=", "give `true` or `false`"],
  ["# @required @optional\nA=", "`@required` is given already"],
  ["# @type=port\n\nA=", "belongs to no key"],
  ["A=\n\n# @defaultRequired=false\n", "move it to the top"],
  ["A=\nnot an entry\n", "no `=`"],
  ["", "has no keys"],
  [Buffer.from("\x89PNG\0\0", "latin1"), "is not text"],
])("the schema %j is broken: %s", (schema, text) => {
  expect(problemsOf(schema)).toEqual([expect.stringContaining(text)]);
});

test("each mistake of a schema is told at once, and an option of the wrong type is a TypeError", () => {
  expect(problemsOf("# @type=prot\nA=\n?\n# @optinal\nB=\n")).toHaveLength(3);
  expect(() => check("", { PORT: "port" })).toThrow(TypeError);
});

test("a bare pattern may hold commas and parentheses", () => {
  const schema = "# @type=string(matches=/^(a|b){1,2}$/, minLength=1) @required\nA=\n";
  expect([names("A=ab\n", schema), names("A=abc\n", schema)]).toEqual([[], ["wrong-value"]]);
});

test("a pattern that backtracks without end is stopped", () => {
  expect(() => check(`A=${"a".repeat(80)}!\n`, '# @type=string(matches="^(a+)+$")\nA=\n')).toThrow(
    /pattern for `A` takes too long/,
  );
});

test.each([
  ["a byte order mark", (text) => `\ufeff${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["no last line end", (text) => text.trimEnd()],
])("a schema saved with %s reads alike", (_, save) => {
  const json = '{\n"version": "1", "entries": {"A": {"regex": "^grün$"}}\n}\n';
  for (const schema of ["# @type=enum(\n#   grün,\n# )\nA=\n", json].map(save))
    expect([names("A=grün\n", schema), names("A=rot\n", schema)]).toEqual([[], ["wrong-value"]]);
});

test("a key is described for an editor", () => {
  const text =
    "# Not this\n# ---\n# How to run.\n# @type=enum(\n#  a, # one\n#  b) @deprecated\n# See the guide.\nMODE= # @sensitive\nB=\n";
  expect([...readSchema("p", "n", Buffer.from(text), RULES).keys.values()]).toMatchObject([
    {
      name: "MODE",
      description: "How to run.\nSee the guide.",
      typeText: "enum(a, b)",
      choices: ["a", "b"],
      isRequired: false,
      isSensitive: true,
      isDeprecated: true,
    },
    { name: "B", description: "", typeText: "string", choices: undefined, isRequired: true, isSensitive: false },
  ]);
});
