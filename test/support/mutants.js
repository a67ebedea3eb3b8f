const TARGETS = { ecf: '":', kevs: '"`;{}[]=', kdl1: '";{}=', kdl2: '";{}=' };
const OPENERS = { "}": "{", "]": "[" };

/** For each bracket, the line that opened its block. The samples keep brackets in strings balanced. */
function openingLines(text) {
  const lines = new Map();
  const open = [];
  let line = 1;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "\n") line++;
    else if (text[at] === "{" || text[at] === "[") open.push(line);
    else if (OPENERS[text[at]]) lines.set(at, open.pop());
  }
  return lines;
}

/** Drops one quote, `;`, bracket or operator at a time, in a seeded order, and scores the reports on the invalid results. */
export function scoreMutants(lint, text, dialect, random, most) {
  const opened = openingLines(text);
  const places = Array.from(text.matchAll(/./g), ({ index }) => index).filter((at) =>
    TARGETS[dialect].includes(text[at]),
  );
  const score = { invalid: 0, good: 0, misses: [] };
  while (places.length > 0 && score.invalid < most) {
    const [at] = places.splice(random.below(places.length), 1);
    const errors = lint(text.slice(0, at) + text.slice(at + 1), { dialect }).diagnostics.filter(
      ({ severity }) => severity === "error",
    );
    if (errors.length === 0) continue;
    const line = text.slice(0, at).split("\n").length;
    const isPlaced = errors[0].labels.some(({ start }) => start.line === line || start.line === opened.get(at));
    score.invalid++;
    if (errors.length === 1 && isPlaced) score.good++;
    else
      score.misses.push({
        dropped: text[at],
        line,
        errors: errors.map(({ start, message }) => `${start.line}: ${message}`),
      });
  }
  return score;
}
