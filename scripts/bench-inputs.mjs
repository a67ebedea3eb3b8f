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
