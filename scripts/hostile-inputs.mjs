const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

/** KDL nodes in towers 500 deep, with a `b` at the bottom of each. */
export const towers = (count) => `${"a {\n".repeat(500)}b\n${"}\n".repeat(500)}`.repeat(count / 500);

const LONG = 20_000_000;

/** Inputs that must end quickly in a small heap: a name, an extension, the text, and the exit status. */
export const HOSTILE = [
  ...["kv", "env", "ecf", "kevs"].map((extension) => [
    "a million bad lines",
    extension,
    () => lines(1e6, (index) => `bad line ${index}`),
    1,
  ]),
  ["a million bad lines", "kdl", () => lines(1e6, (index) => `node ${index}.`), 1],
  ["a million repeats of one key", "kv", () => "KEY=1\n".repeat(1e6), 0],
  ["a million repeats of one key", "kevs", () => "key = 1;\n".repeat(1e6), 1],
  ["a million repeats of one key", "kdl", () => `node${" key=1".repeat(1e6)}\n`, 0],
  ["one 20 MB line", "kv", () => `a-b=${"x".repeat(LONG)}\n`, 1],
  ["one 20 MB line of secrets", "env", () => `a b=${"token:'x' ://a:b@ ".repeat(LONG / 18)}\n`, 1],
  ["one 20 MB line of mistakes", "kdl", () => `node ${"1. ".repeat(LONG / 3)}\n`, 1],
  ["one 20 MB line of mistakes", "kevs", () => `x = [${"1.5; ".repeat(LONG / 5)}];\n`, 1],
  ["a million operators in one word", "kdl", () => `node ${"a=".repeat(1e6)}\n`, 1],
  ["200,000 unclosed quotes", "env", () => lines(2e5, (index) => `SECRET_${index}="open`), 1],
  ["200,000 unclosed quotes", "ecf", () => lines(2e5, (index) => `key ${index}: "open`), 1],
  ["200,000 unclosed quotes", "kevs", () => lines(2e5, (index) => `key_${index} = "open;`), 1],
  ["200,000 unclosed quotes", "kdl", () => lines(2e5, () => 'node "open'), 1],
  ["100,000 open braces", "kdl", () => "node {\n".repeat(1e5), 1],
  ["100,000 open braces", "kevs", () => "key = {\n".repeat(1e5), 1],
  ["100,000 open brackets", "kevs", () => `key = ${"[".repeat(1e5)}`, 1],
  ["100,000 open comments", "kdl", () => "/* ".repeat(1e5), 1],
  ["two million CRLF lines", "voll", () => "a=1\r\n".repeat(2e6), 0],
  ["three million CR-only lines", "kv", () => "A=1\r".repeat(3e6), 1],
  ["600,000 suppression comments", "kv", () => "# voll-lint disable\n# voll-lint enable\n".repeat(3e5), 0],
  ["a key of 200,000 dotted parts", "voll", () => `${"a.".repeat(2e5)}a=1\na=2\n`, 0],
];

const EVERY_LOADER =
  "dotenv,dotenv-expand,next,vite,node,bun,python,phpdotenv,symfony,ruby,godotenv,compose,docker,systemd,shell";

/** What makes a loader's model recurse, multiply its text, or search to the end again and again. */
const AGAINST_LOADERS = [
  ["values that double 200 times", () => `A0=xx\n${lines(200, (n) => `A${n + 1}=\${A${n}}\${A${n}}`)}`, 0],
  ["a cycle of 5,000 references", () => lines(5000, (n) => `A${n}=\${A${(n + 1) % 5000}}`), 0],
  ["50,000 nested defaults", () => `A=${"${B:-".repeat(5e4)}x${"}".repeat(5e4)}\n`],
  ["50,000 open substitutions", () => `A=${"$(".repeat(5e4)}\nB="${"${".repeat(5e4)}"\n`],
  ["a value of 200,000 references", () => `B=1\nA="${"$B".repeat(2e5)}"\n`],
  ["a million blanks and backslashes", () => `A=x${" ".repeat(5e5)}y\nB="${"\\".repeat(5e5)}"\n`],
  ["20,000 apostrophes", () => lines(2e4, (n) => `A${n}=it's`)],
  ["20,000 continued lines", () => lines(2e4, (n) => `A${n}=x\\`)],
];

const MIB = 2 ** 20;
/** As much as detection reads of one file. */
const filled = (piece, head = "") => head + piece.repeat((MIB - head.length) / piece.length - 1);
const longLines = (piece, tail) => filled(`${piece.repeat(3900 / piece.length)}${tail}\n`);
const beside = (name, file, make) => [name, () => ({ ".env": "A=1\n", [file]: make() }), [".env"], 0];
const underSchema = (name, schema, text, status) => [
  name,
  () => ({ ".env": text(), schema: schema() }),
  [".env", "--schema", "schema"],
  status,
];
const jsonSchema = (entries) => JSON.stringify({ version: "1.0.0", entries: Object.fromEntries(entries) });
const keys = (count, name) => Array.from({ length: count }, (_, index) => `${name}_${index}`);
const onFile = (name, file, make, args, status) => [name, () => ({ [file]: make() }), [...args, file], status];
const nested = (depth) => `${"a {\n".repeat(depth)}${"}\n".repeat(depth)}`;

/** The same for other commands and for several files: a name, the files, the arguments, and the exit status. */
export const HOSTILE_RUNS = [
  ...AGAINST_LOADERS.flatMap(([name, make, status = 1]) => [
    onFile(`every loader: ${name}`, ".env", make, ["--loader", EVERY_LOADER], status),
    onFile(`loaders: ${name}`, ".env", make, ["loaders"], 0),
    onFile(`fmt: ${name}`, ".env", () => ` Z=1\n${make()}`, ["fmt"], 0),
  ]),
  beside("a package.json of open brackets", "package.json", () => filled("[")),
  beside("a package.json with objects for strings", "package.json", () => '{"packageManager":{"toString":1}}'),
  beside("a requirements.txt of quotes and blanks", "requirements.txt", () => filled(" ", '"'.repeat(500))),
  beside("a Gemfile of blanks", "Gemfile", () => filled(" ", "gem")),
  beside("a Compose file of blank lines", "compose.yaml", () => filled("\n", "env_file:")),
  beside("a Compose file of open variables", "compose.yaml", () =>
    filled(`  ${"${".repeat(1900)}\n`, "env_file:\n  path:"),
  ),
  beside("a Compose file that names 200,000 files", "compose.yaml", () => filled("- ab\n", "env_file:\n")),
  beside("a script of flags", "run.sh", () => longLines("compose --env-file a ", "")),
  beside("a script of substitutions in an open quote", "run.sh", () => filled(`. "${"$(a)".repeat(900)} env\n`)),
  beside("a script of blanks", "run.sh", () => longLines(" ", "env")),
  underSchema(
    "a schema of 50,000 required keys",
    () => lines(5e4, (n) => `# @required\nKEY_${n}=`),
    () => lines(5e4, (n) => `KEI_${n}=1`),
    1,
  ),
  underSchema(
    "a schema of 100,000 mistakes",
    () => lines(1e5, (n) => `# @type=prot\nKEY_${n}=`),
    () => "A=1\n",
    2,
  ),
  underSchema(
    "a schema of 100,000 open calls",
    () => `# @type=${"enum(".repeat(1e5)}\nA=${"f(".repeat(1e5)}\n`,
    () => "A=1\n",
    2,
  ),
  underSchema(
    "an enum of 50,000 choices",
    () => `# @type=enum(${keys(5e4, "choice")})\nA=\n`,
    () => lines(500, (n) => `A=choise_${n}`),
    1,
  ),
  underSchema(
    "a pattern that backtracks",
    () => '# @type=string(matches="^(a+)+$")\nA=\n',
    () => `A=${"a".repeat(99)}b\n`,
    2,
  ),
  underSchema(
    "a long value for each type",
    () => ["email", "url", "semver", "isoDate", "number", "ip"].map((type, n) => `# @type=${type}\nA${n}=\n`).join(""),
    () => lines(6, (n) => `A${n}=${["a@", "", "1.1.1-", "", "", ""][n]}${(n % 2 ? "1." : "1").repeat(5e5)}!`),
    1,
  ),
  underSchema(
    "a JSON schema of 50,000 keys",
    () => jsonSchema(keys(5e4, "KEY").map((key) => [key, { required: true }])),
    () => lines(5e4, (n) => `KEI_${n}=1`),
    1,
  ),
  underSchema(
    "a JSON schema of open brackets",
    () => `{"entries":${"[".repeat(1e6)}`,
    () => "A=1\n",
    2,
  ),
  underSchema(
    "a JSON schema with 50,000 nested groups",
    () => jsonSchema([["A", { regex: `${"(".repeat(5e4)}a${")".repeat(5e4)}` }]]),
    () => "A=1\n",
    1,
  ),
  onFile("a query of 200 descents", "a.kdl", () => towers(5e4), ["query", `${"a >> ".repeat(200)}c`], 1),
  onFile("a query of later siblings", "a.kdl", () => "a\n".repeat(2e5), ["query", "a ++ a ++ a ++ b"], 1),
  onFile("a query of 50,000 open brackets", "a.kdl", () => "a\n", ["query", "[(".repeat(5e4)], 2),
  onFile("a query of 10,000 selectors", "a.kdl", () => "a\n".repeat(1000), ["query", `${"b || ".repeat(1e4)}b`], 1),
  ...[["fmt"], ["convert", "--to", "kdl1"]].flatMap((args) => [
    onFile(`${args[0]}: blocks 100,000 deep`, "a.kdl", () => nested(1e5), args, 1),
    onFile(`${args[0]}: towers 500 deep`, "a.kdl", () => `b #true\n${towers(1e4)}`, args, 0),
    onFile(`${args[0]}: a million arguments`, "a.kdl", () => `a${"  b".repeat(1e6)}\n`, args, 0),
    onFile(`${args[0]}: 200,000 continued lines`, "a.kdl", () => `a ${"b  \\ // c\n".repeat(2e5)}b\n`, args, 0),
    onFile(`${args[0]}: a million bad lines`, "a.kdl", () => lines(1e6, (n) => `node ${n}.`), args, 1),
  ]),
  onFile(
    "convert: a raw string of 100,000 hashes",
    "a.kdl",
    () => `a r${"#".repeat(1e5)}"${'"#\n'.repeat(1e5)}"${"#".repeat(1e5)}\n`,
    ["convert", "--to", "kdl2"],
    0,
  ),
  onFile(
    "convert: 200,000 values that v1 cannot hold",
    "a.kdl",
    () => "a #inf\n".repeat(2e5),
    ["convert", "--to", "kdl1"],
    1,
  ),
];
