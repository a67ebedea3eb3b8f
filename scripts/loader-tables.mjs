// The tables of docs/dotenv.md, from the models of the loaders.
import { importSource } from "./import-source.mjs";

const { LOADERS } = await importSource("src/loaders/models/index.ts");

const LINES = [
  "KEY=ab#cd",
  "KEY=1 # note",
  "KEY=1␣",
  "KEY = 1",
  "KEY=one two",
  'KEY="80"',
  "export KEY=1",
  "KEY: 1",
  "KEY",
  'KEY="kite42$moss"',
  "KEY='kite42$moss'",
  'KEY="kite42\\$moss"',
  "KEY=${B}",
  "KEY=$B",
  "KEY=${C:-d}",
  'KEY="C:\\new"',
  'KEY="say \\"hi\\""',
  'KEY="one⏎two"',
  "KEY=x&y",
  "KEY=$(zq)",
];

const code = (text) => `\`${text.replaceAll("\n", "⏎").replace(/^ | $/g, "␣")}\``;

function resultOf(loader, line) {
  const text = `B=b\n${line.replaceAll("⏎", "\n").replaceAll("␣", " ")}\nZ=z\n`;
  const { values, refusal, commands } = loader.read(text, new Map());
  const value = values.get("KEY");
  if (refusal) return "refuses the file";
  if (commands.length > 0) return "runs a command";
  if (values.get("Z") !== "z") return "loses the next key";
  return value === undefined ? "not set" : value === null ? "no value" : value === "" ? "empty" : code(value);
}

function rowOf(line) {
  const groups = new Map();
  for (const loader of Object.values(LOADERS)) {
    const result = resultOf(loader, line);
    groups.set(result, [...(groups.get(result) ?? []), loader.name]);
  }
  const [[usual], ...others] = [...groups].sort((a, b) => b[1].length - a[1].length);
  return [code(line), usual, others.map(([result, names]) => `${names.join(", ")}: ${result}`).join("<br>")];
}

const table = (head, rows) =>
  [`| ${head.join(" | ")} |`, `|${"---|".repeat(head.length)}`, ...rows.map((row) => `| ${row.join(" | ")} |`)].join(
    "\n",
  );

const TABLES = {
  loaders: table(
    ["Name", "Loader", "The model follows"],
    Object.values(LOADERS).map(({ name, title, version }) => [code(name), title, version]),
  ),
  readings: table(["Line", "The others get", "But"], LINES.map(rowOf)),
};

/** Fills each table that stands between `<!-- generated: NAME -->` and `<!-- end -->`. */
export const withLoaderTables = (page) =>
  page.replace(
    /(<!-- generated: (\w+) -->\n).*?(<!-- end -->)/gs,
    (_, start, name, end) => `${start}${TABLES[name]}\n${end}`,
  );
