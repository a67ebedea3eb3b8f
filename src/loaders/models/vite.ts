import { expandEntry } from "./dotenv-expand.js";
import type { Loader } from "../../syntax/loader.js";
import { nodeEntries } from "./node.js";
import { unescapeDollars } from "./rescan.js";
import { preferEnvironment, reader } from "./run.js";

/** Node's parser, then a variant of dotenv-expand that works in place. It gives all keys, not only `VITE_` ones. */
export const vite: Loader = {
  name: "vite",
  title: "Vite",
  version: "Vite 8.4.4 on Node 24",
  read: reader(
    (run) => {
      const entries = nodeEntries(run.text);
      for (const [key, { value }] of entries) run.values.set(key, value);
      const current = (name: string) => run.values.get(name) ?? undefined;
      const lookUp = (name: string) => run.env.get(name) ?? current(name);
      // Node hands the keys over sorted, so that is the order of expansion.
      const pending = [...entries].filter(([, { value }]) => value.includes("$")).sort(([a], [b]) => (a < b ? -1 : 1));
      for (const [key, entry] of pending) {
        const set = run.env.get(key);
        run.values.set(key, set ? unescapeDollars(set) : expandEntry(run, entry, lookUp, current));
      }
      preferEnvironment(run);
    },
    { returns: "all" },
  ),
};
