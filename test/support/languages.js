// Seeded texts in the languages around the six formats: what loaders expand, schemas, queries and manifests.
import { randomText } from "./random.js";

const words = (text) => text.split(" ");
const soup = (random, most, pieces, glue = "") => random.some(most, () => random.pick(pieces)).join(glue);

/** Most texts stay whole, so that what lies behind their parser is reached too. */
function damaged(random, text) {
  if (random.chance(0.7)) return text;
  const at = random.below(text.length + 1);
  return text.slice(0, at) + randomText(random, 2) + text.slice(at + random.pick([0, 1, 1, 5]));
}

export const KEYS = words("A B KEY PORT VITE_A a.b DB_PASSWORD __proto__ constructor");
const EXPANDED = [
  ...words(
    String.raw`a b 80 1.5 true é $A $B $ $$ $1 $( $(a) $((1+2)) ) } { \ \\ \$ \n \" ' " # ~ ~/ ; & | < > * = : ,`,
  ),
  ...words("${A} ${B} ${KEY:-x} ${A-$B} ${A:+y} ${A:?e} ${A:=z} ${#A} ${A%x} ${ ${A:- ` http://h/ a@b.co"),
  ..." | | #|\t|\n|\\\n|\r".split("|"),
];

export function randomDotenv(random) {
  const entry = () => {
    const quote = random.pick(["", "", "", '"', '"', "'", "`"]);
    const lead = random.pick(["", "", "", "", "", "export ", " ", "# "]);
    const operator = random.chance(0.85) ? "=" : random.pick([" = ", "= ", ": ", "+=", ""]);
    const tail = random.chance(0.8) ? "" : random.pick([" ", " # c", "#c", "\n"]);
    return lead + random.pick(KEYS) + operator + quote + soup(random, 3, EXPANDED) + quote + tail;
  };
  return random.some(5, entry).join(random.chance(0.1) ? "\r\n" : "\n") + random.pick(["\n", "\n", ""]);
}

const REGEX = words(
  String.raw`a . ^ $ + * ? | (a) ( ) (?i) (?x) (?P<n>a) [a-z] [^ ] [[:alpha:]] && {2} {9,1} \d \p{L} \pX \x{41} \z \ é`,
);
const TYPES = words("string number boolean url email port ip semver isoDate uuid enum prot constructor");
const OPTIONS = words(
  "minLength maxLength isLength startsWith endsWith matches toUpperCase min max isInt isDivisibleBy precision " +
    "coerceToMinMaxRange prependHttps allowedDomains noTrailingSlash version",
);
const LITERALS = words('0 1 6 -1 0.1 1e999 200 true false a "a" "" [a,b] {a=1} f(a) $A undefined');
const DECORATORS = words(
  '@required @optional @required=false @required=forEnv(a) @sensitive @deprecated @deprecated="b" @import(./a) ' +
    "@defaultRequired=infer @defaultRequired=false @defaultSensitive=true @defaultSensitive=inferFromPrefix(A)",
);

function randomEnvSpec(random) {
  const literal = () => (random.chance(0.2) ? `/${soup(random, 3, REGEX)}/` : random.pick(LITERALS));
  const option = () => (random.chance(0.8) ? `${random.pick(OPTIONS)}=` : "") + literal();
  const type = () => `@type=${random.pick(TYPES)}${random.chance(0.5) ? `(${random.some(2, option).join(", ")})` : ""}`;
  const entry = (key) =>
    `# ${soup(random, 1, DECORATORS)} ${type()}\n${key}=${random.chance(0.3) ? random.pick(LITERALS) : ""}\n`;
  return KEYS.filter(() => random.chance(0.3))
    .map(entry)
    .join("");
}

const anyJson = (random) => random.pick([null, 1, true, "", "bun@1", [], [[]], {}, { toString: 1 }, [{ toString: 1 }]]);
const mostly = (random, value) => (random.chance(0.93) ? value : anyJson(random));

function randomJsonSchema(random) {
  const entry = () => ({
    required: mostly(random, random.chance(0.5)),
    ...(random.chance(0.5)
      ? { type: mostly(random, random.pick(words("String Integer Float Boolean Url Email"))) }
      : { regex: mostly(random, soup(random, 4, REGEX)) }),
  });
  const entries = Object.fromEntries(random.some(3, () => [random.pick(KEYS), mostly(random, entry())]));
  const schema = { version: "1.0.0", allow_other_keys: random.chance(0.5), entries: mostly(random, entries) };
  return JSON.stringify(schema, undefined, random.below(2));
}

export const randomSchema = (random) => damaged(random, random.pick([randomEnvSpec, randomJsonSchema])(random));

export function randomQuery(random) {
  const accessor = () => random.pick(words("val() val(1) prop(a) a name() tag() values() props()"));
  const comparison = () =>
    ` ${random.pick(words("= != < <= > >= ^= $= *="))} ${random.pick(words('1 -0o17 1e999 a "a" #true #null #nan (a)'))}`;
  const matcher = () => `[${accessor()}${random.chance(0.6) ? comparison() : ""}]`;
  const filter = () => random.pick(words('a node "q" [] [] () (a)')) + random.some(1, matcher).join("");
  const steps = random.some(2, () => ` ${random.pick(words("> >> + ++ ||"))} ${filter()}`);
  return damaged(random, (random.chance(0.2) ? "top()" : filter()) + steps.join(""));
}

const SCRIPT = [
  ...words(`docker run compose node bun --name --env-file --env-file= source . .env ./.env "$(a)/.env" \${A:-.env}`),
  ...words(`EnvironmentFile= -/srv/.env && ; ( ) " ' $( # \\\n \n \n \0`),
];
const COMPOSE = [
  "services:\n",
  "env_file:",
  "\n",
  "\n  ",
  "\n  - ",
  " path: ",
  " format: raw",
  ...words(`.env [ ] { } , &a " \${A} #`),
];
const REQUIREMENTS = ["python-dotenv", "flask[dotenv]", 'gem "dotenv"', "github.com/joho/godotenv v1", ...`\n\n "'#\r`];
const PACKAGES = words("next vite dotenv dotenv-expand laravel/framework symfony/dotenv __proto__");

/** The name and the text of a file that detection reads. */
export function randomManifest(random) {
  const often = (value) => (random.chance(0.7) ? value : anyJson(random));
  const json = () => {
    const packages = () => often(Object.fromEntries(random.some(2, () => [random.pick(PACKAGES), "1"])));
    const scripts = often({ start: often(soup(random, 9, SCRIPT, " ")) });
    return JSON.stringify(
      often({ dependencies: packages(), require: packages(), packageManager: anyJson(random), scripts }),
    );
  };
  const [names, make] = random.pick([
    ["package.json composer.json", json],
    ["requirements.txt pyproject.toml Gemfile go.mod", () => soup(random, 6, REQUIREMENTS)],
    ["compose.yaml", () => soup(random, 14, COMPOSE)],
    ["run.sh Makefile a.service", () => soup(random, 14, SCRIPT, " ")],
  ]);
  return [random.pick(words(names)), damaged(random, make())];
}
