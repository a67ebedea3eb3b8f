import { expect, test } from "vitest";
import { applied, editor } from "./editor.js";

const EXAMPLE = `# Where the shop runs.
# See ![it](http://example.com/a.png) <b>
HOST=example.com
DEBUG=false # Logs every query.
# Start with hunter2, or set api_key=0f9a8b7c6d5e
DB_PASSWORD=hunter2

# Seconds to wait.
# TIMEOUT=30
# @sensitive
HINT=swordfish
`;

const SCHEMA = `# How the shop runs.
# @type=enum(dev, "live site")
MODE=
# @optional @type=boolean
CACHE=
# @deprecated="use MODE"
STAGE=
# It is swordfish at first.
# OLD=tangerine
# @sensitive @type=enum(swordfish, marlin)
HINT=swordfish
`;

const WITH_SCHEMA = { "voll-lint.voll": "schema = .env.schema\n", ".env.schema": SCHEMA };
const SECRETS = /hunter2|0f9a8b7c6d5e|swordfish|marlin|tangerine/;

async function typist(files) {
  const { at } = await editor(files);
  return {
    at,
    /** The text after each completion, in the order of the list. */
    complete: async (name, marked) =>
      (await at("completion", name, marked))
        .toSorted((a, b) => a.sortText.localeCompare(b.sortText))
        .map(({ textEdit }) => applied(marked.replace("|", ""), [textEdit])),
    hover: async (name, marked) => (await at("hover", name, marked))?.contents.value,
  };
}

test("the example's missing keys are offered where a key can stand, without their values", async () => {
  const { at, complete } = await typist({ ".env.example": EXAMPLE });
  const items = await at("completion", ".env", "HOST=é\n|");
  expect(items).toMatchObject([
    { label: "DEBUG", detail: "boolean", documentation: { value: "Logs every query." } },
    { label: "DB_PASSWORD" },
    { label: "HINT", detail: "string, sensitive" },
    { label: "TIMEOUT", detail: "optional", documentation: { value: "Seconds to wait." } },
  ]);
  expect(JSON.stringify(items)).not.toMatch(SECRETS);
  expect(await complete(".env.local", "export HO|")).toContain("export HOST=");
  expect(await complete(".env", "\ufeffHO|X=1\r\n")).toContain("\ufeffHOST=1\r\n");
  for (const text of ["# HO|", 'A="x\nHO|\n"', "A=HO|", "|A=1", "DEBUG=true # |"])
    expect(await complete(".env", text), text).toEqual([]);
  expect(await complete(".env", "DEBUG=|")).toEqual(["DEBUG=true", "DEBUG=false"]);
  expect(await complete(".env.example", "|")).toEqual([]);
});

test("a schema gives keys, the required first, and values as the dialect spells them", async () => {
  const { at, complete } = await typist(WITH_SCHEMA);
  expect(await complete(".env", "|")).toEqual(["MODE=", "HINT=", "CACHE=", "STAGE="]);
  const items = await at("completion", ".env", "|");
  expect(items[2]).toMatchObject({ label: "STAGE", tags: [1], documentation: { value: "Deprecated: use MODE" } });
  expect(JSON.stringify(items)).not.toMatch(SECRETS);
  expect(await complete(".env", "MODE=d|x # é")).toEqual(["MODE=dev # é", 'MODE="live site" # é']);
  expect(await complete(".env", "export MODE='|'")).toEqual(["export MODE='dev'", "export MODE='live site'"]);
  expect(await complete("a.kv", "MODE=|\n")).toEqual(["MODE=dev\n", "MODE=live site\n"]);
  expect(await complete("a.ecf", "format 1\nMODE: |")).toContain('format 1\nMODE: "dev"');
  expect(await complete("a.ecf", "format 1\nCACHE: |")).toContain("format 1\nCACHE: true");
  expect(await complete("a.ecf", "format 1\nCA|")).toContain("format 1\nCACHE: ");
  expect(await complete(".env", "HINT=|")).toEqual([]);
});

test("dialects with types complete their booleans, but not in strings or unasked", async () => {
  const { at, complete } = await typist();
  expect(await complete("a.kdl", "n k=#t|\n")).toEqual(["n k=#true\n"]);
  expect(await complete("a.kdl", "m true\nn f|\n")).toEqual(["m true\nn false\n"]);
  expect(await complete("a.kevs", "a = [true; f|];\n")).toEqual(["a = [true; false];\n"]);
  expect(await complete("a.ecf", "format 1\na b: t|")).toEqual(["format 1\na b: true"]);
  for (const text of ['n "a t|"\n', "t|\n", "n // t|\n"]) expect(await complete("a.kdl", text), text).toEqual([]);
  expect(await at("completion", "a.kdl", "n k=|", { context: { triggerKind: 2, triggerCharacter: "=" } })).toEqual([]);
});

test("hover explains a rule, and gives a key's comment as text", async () => {
  const { hover } = await typist({ "voll-lint.voll": "example = keys.kv\n", "keys.kv": EXAMPLE });
  expect(await hover("a.kv", "a|-b=1\nC=1\n")).toMatch(/^\*\*B\.6 invalid-key\*\*[^]*db_host/);
  expect(await hover("a.voll", "|c=1\n")).toBeUndefined();
  expect(await hover("a.kv", "HO|ST=a\n")).toBe(
    "**`HOST`** (from keys.kv)\n\nWhere the shop runs.  \nSee !\\[it\\](http://example.com/a.png) \\<b\\>",
  );
});

test("hover says what each loader gets", async () => {
  const { hover } = await typist({
    "named/voll-lint.voll": "loader = docker, dotenv\n",
    "vite/package.json": '{"devDependencies":{"vite":"6"}}',
  });
  expect(await hover("named/.env", 'A|="x`y"\n')).toMatch(/docker run.*: ``"x`y"``  \n.*dotenv: ``x`y``/);
  expect(await hover("named/.env", "A|=1\nA=2\n")).toMatch(/: `2`\n\nLine 2 sets this key again\./);
  expect(await hover("named/.env", "A|=1\nb c=2\n")).toMatch(/docker run.*: refuses the file at line 2/);
  expect(await hover("vite/.env", "A|=1\n")).toContain("Vite: hands on only the VITE\\_ keys");
  expect(await hover(".env", "A|=1\n")).toMatch(/^\*\*`A`\*\*\n\n(\d+) of \1 loaders: `1`$/);
});

test.each([
  ["a schema", WITH_SCHEMA, "**`HINT`** enum, required, sensitive (from .env.schema)"],
  ["a schema beside it", { ".env.schema": SCHEMA }, "enum, required, sensitive (from .env.schema)"],
  ["an example", { ".env.example": EXAMPLE }, "sensitive (from .env.example)"],
  ["a schema that is broken", { ...WITH_SCHEMA, ".env.schema": `${SCHEMA}# @type=prot\nA=\n` }, "masked"],
])("hover shows no secret, by its name or by %s, also where another key takes it in", async (_, files, expected) => {
  const { hover } = await typist(files);
  const text = "HINT=marlin\nDB_PASSWORD=hunter2\nURL=a${DB_PASSWORD}b\nCOPY=${HINT}\n";
  const hovers = [];
  for (const key of ["HINT", "DB_PASSWORD", "URL", "COPY"])
    hovers.push(await hover(".env", text.replace(key, `|${key}`)));
  expect(hovers[0]).toContain(expected);
  for (const shown of hovers) expect(shown).toContain("masked");
  expect(hovers.join()).not.toMatch(SECRETS);
});
