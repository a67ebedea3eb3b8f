import type { Rule } from "../../src/lint/rule.js";
import { bomLength, DOT } from "../../src/source/bytes.js";
import { insert, type Span } from "../../src/source/span.js";
import { DOTTED_KEY } from "../../src/syntax/item.js";
import { HASH_SEED, hashStep, KeyTable } from "../../src/syntax/key-table.js";

export const parentValue: Rule<Span & { parent: Span; child: Span }> = {
  code: "L.9",
  name: "parent-value",
  summary: "A VOLL key has both a value and children.",
  explanation:
    "`db=on` beside `db.host=x` is valid, but a program that turns the file into nested objects may silently drop one of the two. The specification advises a child such as `db.enabled` in its place.",
  examples: { dialect: "voll", bad: "db=on\ndb.host=localhost\n", good: "db.enabled=on\ndb.host=localhost\n" },
  levels: { voll: "warn" },
  create({ bytes, dialect }, report) {
    const keys = new KeyTable(bytes);
    const reported = new Set<number>();
    const prefixes: number[] = [];
    let hasDots = false;

    /** Tries the nearest ancestor first and stops there, so a key of many parts is compared only once. */
    function findParent(start: number, end: number): void {
      let count = 0;
      let last = end;
      while (bytes[last - 1] === DOT) last--;
      for (let at = start, hash = HASH_SEED; at < last; hash = hashStep(hash, bytes[at++]!)) {
        if (bytes[at] !== DOT || bytes[at - 1] === DOT) continue;
        prefixes[count++] = hash;
        prefixes[count++] = at;
      }
      while (count > 0 && !keys.has(prefixes[count - 2]!, start, prefixes[count - 1]!)) count -= 2;
      if (count === 0 || reported.has(keys.foundStart)) return;
      reported.add(keys.foundStart);
      const parent = { start: keys.foundStart, end: keys.foundEnd };
      const child = { start, end };
      report({ ...(parent.start > start ? parent : child), parent, child });
    }

    return {
      pair({ keyHash, keyStart, keyEnd, traits }) {
        keys.add(keyHash, keyStart, keyEnd);
        hasDots ||= (traits & DOTTED_KEY) !== 0;
      },
      // A parent may come after its children, so they are looked at in a second reading rather than kept.
      end() {
        if (!hasDots) return;
        dialect.parse(bytes, bomLength(bytes), {
          fault() {},
          pair: (item) => item.traits & DOTTED_KEY && findParent(item.keyStart, item.keyEnd),
        });
      },
    };
  },
  describe({ start, parent, child }, file) {
    const labels = [
      { ...parent, message: "it has a value here" },
      { ...child, message: "it has a child here" },
    ];
    const [own, other] = start === parent.start ? labels : labels.toReversed();
    return {
      message: `${file.quote(parent)} has both a value and children`,
      label: own!.message,
      labels: [other!],
      help: `give the value a key of its own, as in ${file.fixedLine([insert(parent.end, ".value")])}`,
    };
  },
};
