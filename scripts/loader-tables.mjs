// The tables of docs/loaders.md, from the models of the loaders.
import { REAL_LOADERS } from "../tools/loaders/real.mjs";
import { importSource } from "./import-source.mjs";

const { LOADERS } = await importSource("src/loaders/models/index.ts");
const { ALIASES } = await importSource("src/syntax/loader-names.ts");

const ALL = Object.values(LOADERS);
const MODELS = ALL.flatMap((loader) => [loader, ...(loader.otherVersions ?? [])]);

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
  for (const loader of ALL) {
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

const nameOf = ({ name, label }) => (label ? `${name}@${label}` : name);
const listOf = (loaders) => loaders.map((loader) => code(nameOf(loader))).join(", ");
const rangeOf = ({ from, to }) =>
  from === to ? to : !from ? `up to ${to}` : to ? `${from} to ${to}.x` : `from ${from}`;
const aliasesOf = (name) => Object.keys(ALIASES).filter((alias) => ALIASES[alias].model === name);

/** `node@20` is compared wherever the comparison runs on Node 20, as in CI. */
const isCompared = (model) => [...REAL_LOADERS, "node@20"].includes(nameOf(model));
const overrides = (loader) => loader.read("A=file\n", new Map([["A", "outer"]])).values.get("A") === "file";

function orderRow(loader) {
  const { order } = loader;
  const filesIn = (mode) => order.filesIn(mode, () => true);
  const left = filesIn("MODE").filter((file) => !filesIn("test").includes(file.replace("MODE", "test")));
  const sees = (texts) => order.read(texts, new Map()).values.get("A") === "b";
  const seen = [sees(["B=b\n", "A=${B}\n"]) && "earlier", sees(["A=${B}\n", "B=b\n"]) && "later"].filter(Boolean);
  return [
    code(nameOf(loader)),
    filesIn("MODE").map(code).join(", "),
    left.map(code).join(", "),
    filesIn("MODE").length > 1 ? `${seen.join(" and ")} files` : "",
  ];
}

const ordered = ALL.filter(({ order }) => order).flatMap((loader) => {
  const usual = orderRow(loader);
  const others = (loader.otherVersions ?? []).map(orderRow);
  return [usual, ...others.filter((row) => row.slice(1).join() !== usual.slice(1).join())];
});

const TABLES = {
  count: `There are models of ${ALL.length} loaders, and of ${MODELS.length - ALL.length} further versions of them.`,
  loaders: table(
    ["Name", "Loader", "The model follows"],
    ALL.map(({ name, title, version }) => [
      [name, ...aliasesOf(name)].map(code).join(", "),
      title.replaceAll("|", "\\|"),
      version,
    ]),
  ),
  versions: table(
    ["Name", "Stands for the versions", "The model follows"],
    MODELS.filter(({ label }) => label).map((model) => [
      code(nameOf(model)),
      model.serves.map(rangeOf).join("; "),
      model.version,
    ]),
  ),
  orders: table(["Loader", "Files; a later one wins", "Left out in the mode `test`", "A reference also sees"], ordered),
  overriding: `These override a variable that is already set: ${listOf(ALL.filter(overrides))}. The others keep it.`,
  readings: table(["Line", "The others get", "But"], LINES.map(rowOf)),
  uncompared: `\`.ci/run\` compares every model with the real program, except ${listOf(MODELS.filter((model) => !isCompared(model)))}.`,
};

/** Fills each part that stands between `<!-- generated: NAME -->` and `<!-- end -->`. */
export const withLoaderTables = (page) =>
  page.replace(
    /(<!-- generated: (\w+) -->\n).*?(<!-- end -->)/gs,
    (_, start, name, end) => `${start}${TABLES[name]}\n${end}`,
  );
