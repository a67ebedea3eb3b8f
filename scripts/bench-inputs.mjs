const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

const VALUES = [
  (index) => `https://host-${index % 97}.example.com/service/${index}`,
  (index) => String(index * 7),
  () => "true",
  (index) => `/var/lib/application/data/${index}/current`,
  (index) => `A display name for number ${index}`,
];

const value = (index) => VALUES[index % VALUES.length](index);

/** One line in twenty is a comment. */
const withComments = (entry) => (count) =>
  lines(count, (index) => (index % 20 === 0 ? `# Settings of group ${index}` : entry(index)));

/** Clean files with a given number of lines, by extension. */
export const SAMPLES = {
  kv: withComments((index) => `SERVICE_SETTING_${index}=${value(index)}`),
  voll: withComments(
    (index) => `service.group-${index % 50}.setting-${index}=${index % 2 ? index : `"${value(index)}"`}`,
  ),
  env: withComments((index) => `SERVICE_SETTING_${index}=${index % 5 > 2 ? `"${value(index)}"` : value(index)}`),
  ecf: (count) =>
    `format 1\n${withComments((index) => `service.setting ${index}: ${index % 2 ? index : `"${value(index)}"`}`)(count)}`,
  kevs: (count) =>
    lines(count / 4, (index) => `service_${index} = {\n  url = "${value(index)}";\n  ports = [80; ${index};];\n};`),
  kdl: (count) =>
    lines(count / 3, (index) => `service "name-${index}" port=${index} enabled=#true {\n    url "${value(index)}"\n}`),
};

/** The same with something for `fmt` to do on most lines. */
export const untidy = (extension, count) =>
  SAMPLES[extension](count)
    .replace(/^(?=.)/gm, " ")
    .replaceAll(" {\n", "   {  \n");

/** A dotenv file in which one line in twenty is quoted, and another refers to a variable above or from outside. */
export const withReferences = (count) =>
  lines(count, (index) => {
    const reference = index % 40 === 13 ? `\${SERVICE_SETTING_${index - 2}}/v1` : `\${OUTER_${index % 7}}:${index}`;
    const text = index % 20 === 4 ? `"${value(index)}"` : index % 20 === 13 ? reference : VALUES[index % 4](index);
    return `SERVICE_SETTING_${index}=${text}`;
  });

/** Files with a finding on each line: a name, a file name, the text for a number of lines, and the exit status. */
export const FINDINGS = [
  ["padded operators", "padded.env", (count) => lines(count, (index) => `KEY_${index} = value${index}`), 0],
  ["invalid keys", "keys.kv", (count) => lines(count, (index) => `bad-key-${index}=value`), 1],
  ["lines of prose", "prose.kv", (count) => lines(count, (index) => `bad line ${index}`), 1],
  ["repeated keys", "repeats.env", (count) => lines(count + 100, (index) => `KEY_${index % 100}=${index}`), 0],
];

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
