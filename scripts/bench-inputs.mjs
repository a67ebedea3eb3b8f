// The inputs of the benchmark. All dialects take their keys, values and comments from the varied text of settings.mjs.
import { settings } from "./settings.mjs";

export const COMPOSE = "services:\n  app:\n    image: app\n    env_file: .env\n";

const unquoted = (value) => value.replace(/^(["'])(.*)\1$/, "$2");
const isNumber = (value) => /^(?:0|[1-9]\d*)$/.test(value);
const isBoolean = (value) => value === "true" || value === "false";
const typed = (value) => (isNumber(value) || isBoolean(value) ? value : JSON.stringify(value));

/** Writes each entry of the dotenv text anew, from the words of its key and its value. */
const converted =
  (entry, commentMarker = "#") =>
  (count, seed = 1) =>
    settings(count, { seed })
      .replace(/^#/gm, commentMarker)
      .replace(/^(\w+)=(.*)$/gm, (_, key, value) => entry(key.toLowerCase().split("_"), unquoted(value)));

/** Puts each twenty lines into a block. The lines that open and close it count among `count`. */
function inBlocks(make, open, close) {
  return (count, seed) => {
    const lines = make(Math.round((count * 18) / 20), seed)
      .split("\n")
      .slice(0, -1);
    const blocks = Array.from({ length: Math.ceil(lines.length / 18) }, (_, index) => {
      const inner = lines.slice(index * 18, index * 18 + 18).map((line) => line && `    ${line}`);
      return `${[open(index), ...inner, close].join("\n")}\n`;
    });
    return blocks.join("");
  };
}

const kdlValue = (value) => (isBoolean(value) ? `#${value}` : typed(value));
const kdlNode = ([first, ...rest], value) =>
  rest.length > 1 ? `${first} ${rest.join("-")}=${kdlValue(value)}` : `${first}-${rest[0]} ${kdlValue(value)}`;

/** Clean files with a given number of lines, by extension. */
export const SAMPLES = {
  kv: converted((words, value) => `${words.join("_").toUpperCase()}=${value}`),
  voll: converted((words, value) => `${words.slice(0, -1).join("-")}.${words.at(-1)}=${typed(value)}`),
  env: (count, seed = 1) => settings(count, { seed }),
  ecf: (count, seed) =>
    `format 1\n${converted((words, value) => `${words.join(" ")}: ${typed(value)}`)(count - 1, seed)}`,
  kevs: inBlocks(
    converted((words, value) => `${words.join("_")} = ${typed(value)};`),
    (index) => `group_${index} = {`,
    "};",
  ),
  kdl: inBlocks(converted(kdlNode, "//"), (index) => `group "name-${index}" {`, "}"),
};

/** The same with something for `fmt` to do on most lines. */
export const untidy = (extension, count) =>
  SAMPLES[extension](count)
    .replace(/^(?=.)/gm, " ")
    .replaceAll(" {\n", "   {  \n");

/** The same dotenv text with blanks around each `=`, which `--fix` takes away. */
export const padded = (count) => SAMPLES.env(count).replace(/^(\w+)=(?=.)/gm, "$1 = ");

/** A Compose file whose services each use some keys of a dotenv text. */
export function servicesFor(text, count) {
  const keys = text.match(/^\w+(?==)/gm);
  const service = (index) => {
    const own = keys.slice((index * 7) % keys.length).slice(0, 1 + (index % 5));
    const environment = own.map((key, at) => `      ${at % 2 ? key : `APP_${key}`}: \${${key}}\n`).join("");
    return `  service-${index}:\n    image: shop/${own[0].toLowerCase()}\n    environment:\n${environment}`;
  };
  return `services:\n${Array.from({ length: count }, (_, index) => service(index)).join("")}`;
}
