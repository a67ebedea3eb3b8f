// Seeded projects: Compose files, manifests, lock files and env files that refer to each other.
import { randomDotenv, randomManifest } from "./languages.js";
import { CANARY, randomText, withLine } from "./random.js";

const words = (text) => text.split(" ");

function damaged(random, text, odds = 0.15) {
  if (!random.chance(odds)) return text;
  const at = random.below(text.length + 1);
  return text.slice(0, at) + randomText(random, 2) + text.slice(at + random.pick([0, 1, 1, 5]));
}

/** `DB_PASSWORD` looks secret, and only a schema says so of `PLAIN`. */
export const VARIABLES = words("A B KEY PORT VITE_A DB_HOST DB_PASSWORD DB_PASWORD PLAIN PLAINN HOME USER");
const COMPOSE_FILES = words("compose.yaml compose.override.yaml docker-compose.prod.yml sub/compose.yaml");
const ENV_FILES = words(".env .env .env.local .env.production .env.prod .env.example sub/.env settings");
const SERVICES = words("web db worker __proto__");

function composeValue(random) {
  const name = () => random.pick(VARIABLES);
  const piece = () =>
    random.pick([
      `\${${name()}}`,
      `$${name()}`,
      `\${${name()}:-x}`,
      `\${${name()}:?no}`,
      `\${${name()}:+\${${name()}}}`,
      ...words(`a 80 é 👩‍💻 $$ $ \${ pa$word9 $2y$10$abcdefghijk localhost postgres://u:p@localhost/db "x" 'x' \\ # : ,`),
    ]);
  return Array.from({ length: 1 + random.below(2) }, piece).join(random.pick(["", "", " "]));
}

/** A text in one of YAML's styles. The plain one may well be broken. */
function scalar(random, text) {
  if (random.chance(0.5) && (/^[\w$][\w${}=/"']*$/.test(text) || random.chance(0.05))) return text;
  if (random.chance(0.1)) return `${random.pick(["|", ">-"])}\n          ${text}`;
  return random.chance(0.5) ? JSON.stringify(text) : `'${text.replaceAll("'", "''")}'`;
}

function randomService(random, name) {
  const { pick, chance, some } = random;
  const value = (lead = "") => scalar(random, lead + composeValue(random));
  const keys = () => [...new Set([pick(VARIABLES), ...some(3, () => pick(VARIABLES))])];
  const tag = () => pick(["", "", "", "", " !override", " !reset"]);
  const fields = [
    () => ["environment:" + tag(), ...keys().map((key) => `  - ${chance(0.2) ? key : value(`${key}=`)}`)],
    () => ["environment:", ...(chance(0.4) ? ["  <<: *values"] : []), ...keys().map((key) => `  ${key}: ${value()}`)],
    () => [`environment: [${keys().map((key) => JSON.stringify(`${key}=${composeValue(random)}`))}]`],
    () => [`env_file: ${pick([...ENV_FILES, "none.env", "${A}", "[.env, .env.local]", "..", "*values", "''"])}`],
    () => ["env_file:", `  - path: ${pick(ENV_FILES)}`, `    ${pick(["format: raw", "required: false"])}`],
    () => [`extends: ${pick(SERVICES)}`],
    () => ["extends:", `  file: ${pick(COMPOSE_FILES)}`, `  service: ${pick(SERVICES)}`],
    () => [`<<: ${pick(["*base", "[*base, *base]", "*values"])}`],
    () => ["build:", "  args:", `    ${pick(VARIABLES)}: ${value()}`],
    () => [`command: ${value()}`],
    () => [`depends_on: ${pick(["[db]", "{db: {}}", "db"])}`],
    () => [`# voll-lint ${pick(["disable-next-line", "disable unset-variable", "enable"])}`],
  ];
  const image = chance(0.8) ? [`image: ${name === "db" ? "postgres" : value()}`] : [];
  return [`  ${name}:`, ...[...image, ...some(3, () => pick(fields)()).flat()].map((line) => `    ${line}`)];
}

function randomCompose(random) {
  const { pick, chance } = random;
  const text = [
    ...(chance(0.2) ? ["include:", `  - ${pick(["", "path: ", "../"])}${pick(COMPOSE_FILES)}`] : []),
    "x-values: &values",
    `  ${pick(VARIABLES)}: ${scalar(random, composeValue(random))}`,
    "x-base: &base",
    `  ${pick(["environment: *values", "env_file: .env", "image: a"])}`,
    "services:",
    ...SERVICES.filter(() => chance(0.5)).flatMap((name) => randomService(random, name)),
    "",
  ].join("\n");
  const planted = pick([`DB_PASSWORD: ${CANARY}`, `- DB_PASSWORD=${CANARY}`, `- "DB_PASSWORD=${CANARY}"`]);
  const whole = `${damaged(random, text)}\n  last:\n    image: a\n    environment:\n      ${planted}\n`;
  return pick(["", "", "", "\ufeff", "---\n"]) + (chance(0.1) ? whole.replaceAll("\n", "\r\n") : whole);
}

/** A manifest that names a reader, with the lock file that has its version. */
function randomSigns({ pick }) {
  const version = pick(words("1.0.0 4.1 5.6.1 7.3.8 11.0.0 16.4.5 99 0 v2 1e999 x -1"));
  const range = pick(["^", "~", ">=", "", "npm:a@", "<"]) + version;
  const name = pick(words("next vite dotenv dotenv-expand dotenv-cli nuxt expo react-scripts @dotenvx/dotenvx"));
  const php = pick(words("laravel/framework vlucas/phpdotenv symfony/dotenv"));
  const python = pick(words("django-environ python-decouple python-dotenv pydantic-settings"));
  const manifest = JSON.stringify({ dependencies: { [name]: range }, engines: { node: range } });
  const file = pick(ENV_FILES);
  const npm = (lock, text) => ({ "package.json": manifest, [lock]: text });
  return pick([
    npm("package-lock.json", JSON.stringify({ packages: { [`node_modules/${name}`]: { version } } })),
    npm("yarn.lock", `"${name}@${range}":\n  version "${version}"\n`),
    npm("pnpm-lock.yaml", `importers:\n  .:\n    ${name}:\n      specifier: ${range}\n      version: ${version}\n`),
    npm("bun.lock", `{ "packages": { "${name}": ["${name}@${version}"], } }`),
    {
      "composer.json": JSON.stringify({ require: { [php]: range } }),
      "composer.lock": JSON.stringify({ packages: [{ name: php, version }] }),
    },
    { Gemfile: `gem "dotenv-rails", "${range}"\n`, "Gemfile.lock": `GEM\n  specs:\n    dotenv (${version})\n` },
    { "pyproject.toml": `[project]\ndependencies = ["${python}${range}", 1]\n[dependency-groups]\na = [{ b = 1 }]\n` },
    { "pyproject.toml": `[tool.poetry.dependencies]\n${python} = { extras = ["a", { toString = 1 }] }\n` },
    { Pipfile: `[packages]\n${python} = "${range}"\n__proto__ = 1979-05-27\n` },
    { "Cargo.toml": `[dependencies]\n${pick(words("dotenvy dotenv sqlx"))} = { version = "${range}" }\n[[target]]\n` },
    { justfile: `set dotenv-${pick(["load", `filename := "${file}"`, `path := "${file}"`])}\n` },
    { Makefile: `FILE ?= ${file}\n-include $(FILE)\nexport\n` },
    { "kustomization.yaml": `configMapGenerator:\n  - &a { name: a, envs: [${file}] }\nsecretGenerator: [*a]\n` },
    { "Taskfile.yml": `dotenv: ["${file}"]\n` },
    { "deno.json": `{ "tasks": { "a": "deno run --env-file=${file} a.ts" }, /* c */ }` },
    { "run.sh": `export $(cat ${file} | xargs)\ndocker compose --env-file ${file} -f ${pick(COMPOSE_FILES)} up\n` },
  ]);
}

function randomEnvFile(random, secrets) {
  const uses = [
    "A=$DB_PASSWORD",
    'B="x${PLAIN}"',
    "KEY=a://u:${PLAIN}@h/",
    "PORT=$PORTT",
    "USER=a",
    "DB_HOST=localhost",
  ];
  const planted = secrets.map((key) => `${key}=${random.pick([CANARY, `"${CANARY}"`, `${CANARY}$x`, `a#${CANARY}`])}`);
  const lines = [...planted.filter(() => random.chance(0.7)), ...random.some(2, () => random.pick(uses))];
  return lines.reduce((bytes, line) => withLine(random, bytes, line), Buffer.from(randomDotenv(random))).toString();
}

/** The texts of a project's files, by name. No output may show `CANARY`. */
export function randomProject(random) {
  const { pick, chance, some } = random;
  const files = {};
  if (chance(0.2)) Object.assign(files, Object.fromEntries([randomManifest(random)]));
  for (const signs of some(2, () => randomSigns(random)))
    for (const [name, text] of Object.entries(signs)) files[name] = damaged(random, text, 0.3);
  if (chance(0.7))
    for (const name of ["compose.yaml", ...some(1, () => pick(COMPOSE_FILES))]) files[name] = randomCompose(random);
  const hasSchema = chance(0.3);
  if (hasSchema) files[".env.schema"] = "# @defaultRequired=false\n# ---\n\n# @sensitive\nPLAIN=\n";
  for (const name of [".env", ...some(2, () => pick(ENV_FILES))])
    files[name] = randomEnvFile(random, hasSchema && !name.includes("/") ? ["DB_PASSWORD", "PLAIN"] : ["DB_PASSWORD"]);
  return files;
}
