// Writes src/secrets/letter-pairs.ts from the words in TypeScript's and Node's typings, and in TypeScript's translations.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const modules = new URL("../node_modules/", import.meta.url);
const read = (path) => readFileSync(new URL(path, modules), "utf8");
const typings = (folder) =>
  readdirSync(new URL(folder, modules))
    .filter((name) => name.endsWith(".d.ts"))
    .map((name) => read(folder + name));
const translation = (language) =>
  Object.values(JSON.parse(read(`typescript/lib/${language}/diagnosticMessages.generated.json`))).join(" ");

const text = [
  ...typings("typescript/lib/"),
  ...typings("@types/node/"),
  ...["de", "es", "fr", "it", "pt-br"].map(translation),
].join(" ");
const uses = new Map();
for (const [word] of text
  .normalize("NFD")
  .replace(/\p{M}/gu, "")
  .matchAll(/[A-Za-z][a-z]{2,}/g)) {
  uses.set(word.toLowerCase(), (uses.get(word.toLowerCase()) ?? 0) + 1);
}

const counts = Array.from({ length: 27 }, () => Array.from({ length: 27 }, () => 2));
for (const [word, count] of uses) {
  const letters = [0, ...Array.from(word, (letter) => letter.charCodeAt(0) & 31), 0];
  // The logarithm keeps a few common words from outweighing all others, and drops what occurs only once.
  for (let at = 1; at < letters.length; at++) counts[letters[at - 1]][letters[at]] += Math.log2(count);
}
const rows = counts.map((row) => {
  const total = row.reduce((sum, count) => sum + count);
  const halfBits = row.map((count) => Math.min(25, Math.round(2 * Math.log2(total / count))));
  return `  "${String.fromCharCode(...halfBits.map((cost) => 97 + cost))}",\n`;
});

writeFileSync(
  new URL("../src/secrets/letter-pairs.ts", import.meta.url),
  `// Written by scripts/letter-pairs.mjs.

/**
 * How surprising one letter (the column) is after another (the row) in a word, in half bits from \`a\` for none.
 * Index 0 is the edge of the word, and 1 to 26 are the letters.
 */
export const LETTER_PAIRS = [
${rows.join("")}];
`,
);
