// Seeded dotenv files. A real shell reads them, so no word names a command, and a `<` or `>` is only ever followed by
// the end of its value or by a made-up word: a redirection cannot leave the working folder.
import { createRandom } from "../../test/support/random.js";

const WORDS = ["kite42", "moss9", "plum77", "Otter3", "QJ2w", "Zq7x", "8fern", "wren_5", "tarn6", "nook3", "RIV4"];
const MARKS = [..."!#$$$%&()*+,-./:;=?@[]^_{|}~\\'\"` ", "$$", "${", ">zq", "<zq"];
const KEYS = [
  "DB_PASSWORD",
  "API_SECRET",
  "APP_TITLE",
  "SERVICE_URL",
  "DATA_DIR",
  "VITE_OPTIONS",
  "MAIL_FROM",
  "db_port",
];
const ODD_KEYS = ["app.name", "MY-KEY", "2FA_KEY", "_HIDDEN", "UID", "CLÉ"];
const OTHER_LINES = ["", "", "  ", "# note", "# it's a note", "  # OLD=1", '#OLD="two"', "; note", "[db]", "FLAG"];

/** An environment that the generated files refer to and collide with. */
export const ENVIRONMENT = { OUTER_HOST: "heath2", OUTER_EMPTY: "", APP_TITLE: "fen8", B: "dale1" };

function literal({ pick, some }) {
  const word = () => pick(WORDS);
  const password = () =>
    word() + pick(MARKS) + some(2, () => word() + pick(MARKS)).join("") + pick([word(), word(), ""]);
  return pick([
    word,
    word,
    password,
    password,
    password,
    () => pick(["", "8080", "#ff0000", "café", "voilà €5", "~/data", "*/5 * * * *", "QUJD+RA/ZQ==", "<zq-key>"]),
    () => pick([`$2y$10$${word()}.${word()}`, `admin:$apr1$${word()}$${word()}`, `$argon2id$v=19$m=64,t=3$${word()}`]),
    () => `https://${word()}.example.invalid/${pick(["", "a?x=1", `a?x=1&y=${word()}`, "#/top", "a%20b"])}`,
    () => pick([`postgres://${word()}:${password()}@db.invalid/app`, `Host=${word()};Port=5432`]),
    () => `${pick(["C:", "\\"])}\\${pick(["Users", "temp", "My Files"])}\\${word()}${pick(["", "\\new", "\\"])}`,
    () => JSON.stringify(pick([{ a: 1, b: word() }, [word(), word()], { a: { b: "x\ny" } }, { a: `${word()} 2` }])),
    () =>
      `${word()} ${pick([word(), "& Sons", "(beta)", "#1", `"${word()}"`, "isn't 5", "<zq@example.invalid>", "$5"])}`,
    () => pick(["^\\d+\\.\\d+$", "-Xms256m -Xmx512m", `${word()}\\n${word()}`, ` ${word()} `, "a,b,{c,d}"]),
    () => `-----BEGIN FAKE KEY-----\n${word()}\n${word()}==\n-----END FAKE KEY-----`,
  ])();
}

/** A value that is written to be expanded, and what it means if it has one meaning. */
function reference({ pick }, known) {
  const name = pick([...known.keys(), ...known.keys(), "OUTER_HOST", "OUTER_EMPTY", "LAST", pick(KEYS)]);
  const word = pick(WORDS);
  const value = known.get(name);
  return pick([
    [`\${${name}}`, value],
    [`\${${name}}/v1`, value === undefined ? undefined : `${value}/v1`],
    [`https://\${${name}}:8443`, value === undefined ? undefined : `https://${value}:8443`],
    [`$${name}/v1`, value === undefined ? undefined : `${value}/v1`],
    [`\${${name}:-${word}}`, value || undefined],
    [`\${${name}${pick(["-", ":+", ":?", ":="])}${word}}`],
    [`\${NOT_SET:-\${${name}}}`, value],
    [pick([`\\\${${name}}`, `$(${word})`, `\`${word}\``, "${{ secrets.TOKEN }}"])],
  ]);
}

function file(random) {
  const { below, chance, pick } = random;
  const known = new Map();
  const lines = [];
  let isClear = true;
  for (let count = 1 + below(3); count > 0; count--) {
    if (chance(0.15)) lines.push(pick(OTHER_LINES));
    const key = pick(chance(0.04) ? ODD_KEYS : KEYS);
    const quote = pick(["", "", '"', '"', "'"]);
    const isReference = chance(0.2);
    let [written, meant] = isReference ? reference(random, known) : Array(2).fill(literal(random));
    if (quote === '"' && !isReference && chance(0.4)) written = written.replace(/["\\$]/g, "\\$&");
    // Spaces at the ends of a bare value, and a reference in single quotes, may be meant either way.
    if (meant === undefined || (quote === "" && meant !== meant.trim()) || (quote === "'" && isReference))
      isClear = false;
    const start = chance(0.2) ? pick(["export ", "export ", "  "]) : "";
    const operator = chance(0.06) ? pick([" = ", "= ", " =", ": "]) : "=";
    const end = chance(0.2) ? pick([" # note", " # note", "  ", ' # or "two"', "\t# it's"]) : "";
    lines.push(start + key + operator + quote + written + (chance(0.01) ? "" : quote) + end);
    known.set(key, meant);
  }
  if (chance(0.8)) {
    lines.push("LAST=end");
    known.set("LAST", "end");
  }
  const text = (chance(0.02) ? "\uFEFF" : "") + lines.join("\n") + (chance(0.9) ? "\n" : "");
  return {
    text: chance(0.08) ? text.replaceAll("\n", "\r\n") : text,
    meant: isClear ? Object.fromEntries(known) : null,
  };
}

/** Files as people write them, as `{ text, meant }`. `meant` is null where there is no single meaning. */
export function generateFiles(seed, count) {
  const random = createRandom(seed);
  return Array.from({ length: count }, () => file(random));
}

const NOISE_MARKS = [..."\"\"''`\\\\$$##  ==\n\t{}():;&|,-+?!*~[]é", "\r\n", "\\n", '\\"', "\\$", "\\\n", " #"];
const NOISE_WORDS = ["zq", "zq", "n7", "A", "B", "1", "zq/zq", ">zq", "<zq", "export "];
const NOISE_REFERENCES = ["$A", "$B", "${A}", "${B}", "${C}", "${", "${C:-", "${B:-", "}", "$(zq)"];
const SCRAPS = [...NOISE_MARKS, ...NOISE_WORDS, ...NOISE_REFERENCES];

/** Texts that nobody would write, which reach the corners of each grammar. */
export function generateNoise(seed, count) {
  const { chance, pick, some } = createRandom(seed);
  const line = () => {
    const quote = pick(["", "", '"', "'"]);
    const head = chance(0.9) ? pick(["A=", "A=", "B=", "B=", "export A=", "B = ", "A: "]) : "";
    return head + quote + some(5, () => pick(SCRAPS)).join("") + quote;
  };
  return Array.from({ length: count }, () => [line(), ...some(2, line)].join("\n") + pick(["\n", "\n", ""]));
}

/** Folders, as objects of file names and texts, whose files set the same keys and refer to each other's. */
export function generateFolders(seed, count, mode) {
  const { chance, pick, some } = createRandom(seed);
  const key = () => pick(["A", "B", "C", "D"]);
  const line = () => `${key()}=${pick([pick(WORDS), pick(WORDS), `\${${key()}}/${pick(WORDS)}`, ""])}\n`;
  const others = [".env.local", `.env.${mode}`, `.env.${mode}.local`, ".env.production"];
  const folder = () =>
    [".env", ...others.filter(() => chance(0.6))].map((name) => [name, line() + some(2, line).join("")]);
  return Array.from({ length: count }, () => Object.fromEntries(folder()));
}
