import { readdirSync, readFileSync } from "node:fs";

/** A small seeded generator (mulberry32), so that a failure can be run again. */
export function createRandom(seed) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const pick = (list) => list[below(list.length)];
  return {
    below,
    pick,
    chance: (odds) => next() < odds,
    some: (most, make) => Array.from({ length: below(most + 1) }, make),
  };
}

/** The codes of the rules that some dialect has off. */
export const optInOf = (rules) =>
  rules.filter(({ levels }) => Object.values(levels).includes("off")).map(({ code }) => code);

export const FORMATS = ["fancy", "narrated", "frame", "short", "json", "github", "gitlab", "sarif"];
export const CANARY = "sw0rdfish";

export const isFlat = (dialect) => !/^(?:kevs|kdl)/.test(dialect);
export const everyRule = ({ RULES }) => Object.fromEntries(optInOf(RULES).map((rule) => [rule, "warn"]));
/** Each model, each of its other versions, and each alias, as a user names them. */
export const everyLoader = ({ LOADERS, ALIASES }) => [
  ...Object.values(LOADERS).flatMap(({ name, otherVersions = [] }) => [
    name,
    ...otherVersions.map(({ label }) => `${name}@${label}`),
  ]),
  ...Object.keys(ALIASES),
];
export const someLoaders = (api, { pick }) => [...new Set([pick(everyLoader(api)), pick(everyLoader(api))])];
export const optionsFor = (api, dialect, random) => ({
  dialect,
  rules: random.chance(0.5) ? everyRule(api) : {},
  ...(dialect === "dotenv" && random.chance(0.5) && { loader: someLoaders(api, random) }),
});

/** The input with one more line, at the start of any of its own. */
export function withLine(random, input, line) {
  const at = input.lastIndexOf("\n", random.below(input.length + 1)) + 1;
  return Buffer.concat([input.subarray(0, at), Buffer.from(`${line}\n`), input.subarray(at)]);
}

const FIXTURES = new URL("../../fixtures/", import.meta.url);
const NAMES = readdirSync(FIXTURES, { recursive: true }).toSorted();
const samples = new Map();

function samplesOf(extension) {
  if (!samples.has(extension)) {
    const names = NAMES.filter((name) => name.endsWith(`.${extension}`));
    if (names.length === 0) throw new Error(`there is no fixture that ends in .${extension}`);
    samples.set(
      extension,
      names.map((name) => readFileSync(new URL(name, FIXTURES))),
    );
  }
  return samples.get(extension);
}

const WORDS = String.raw`A B a a.b KEY x r 1 0 0x1F 1.5 1e3 é 世 👩‍💻 true #true null empty inf “ ” ＝ \n \\ \" \u{41} \u0041 A= B= // /* */ /- """ #" "# r" ##[ TOKEN=`;
const PHRASES =
  'e\u0301|\r\n|${|${A}| # |\nA=1\n|export |"""\n|##\n|\n::|format 1\n| = |: |a=1 |};\n|];\n|-----BEGIN KEY-----\n|' +
  "# voll-lint disable-next-line\n|# voll-lint disable L.1\n|// voll-lint enable\n";
const CHARACTERS =
  "\n\n\n\n    ===\"\"''`#\\;;:,.-_{}[]()$/*!+@|<>&%\t\r\0\x1b\x0b\x0c\x7f\ufeff\u00a0\u200b\u202e\u2028\u0085";
const TEXT = [...CHARACTERS, ...WORDS.split(" "), ...PHRASES.split("|")].map((text) => Buffer.from(text));
const PIECES = [
  ...TEXT,
  ...[[0xe9], [0xff], [0xff, 0xfe], [0xe2, 0x80], [0xed, 0xa0, 0x80]].map((bytes) => Buffer.from(bytes)),
];

export const randomText = (random, most) => Buffer.concat(random.some(most, () => random.pick(TEXT))).toString();

/** Random bytes, a soup of telling pieces, or a fixture with a few things changed. */
export function randomInput({ EXTENSIONS, familyOf }, random, dialect) {
  if (random.chance(0.03)) return Buffer.from(random.some(200, () => random.below(256)));
  if (random.chance(0.45)) return Buffer.concat(random.some(random.pick([4, 12, 40]), () => random.pick(PIECES)));
  let bytes = random.pick(samplesOf(EXTENSIONS[familyOf(dialect)]));
  for (let changes = random.below(4); changes >= 0; changes--) {
    const at = random.below(bytes.length + 1);
    const from = random.below(bytes.length);
    const added = random.chance(0.15)
      ? bytes.subarray(from, from + random.below(40))
      : Buffer.concat(random.some(2, () => random.pick(PIECES)));
    bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + random.pick([0, 0, 1, 1, 3, 30]))]);
  }
  return bytes;
}
