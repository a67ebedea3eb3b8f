import type { Loader } from "../../syntax/loader.js";
import { preferEnvironment, reader } from "./run.js";
import { before, type Entry, lineEnd, skip, trim, trimEnd } from "./scan.js";

export { readAsNode20 } from "./node-20.js";

const SPACES = " \t\n";
const SPACE = /[ \t\n]*/y;
const KEY = /[^=\n]*/y;

/** What `util.parseEnv` finds in a text without carriage returns. */
export function nodeEntries(untrimmed: string): Map<string, Entry> {
  const text = trimEnd(untrimmed, SPACES);
  const entries = new Map<string, Entry>();
  let at = skip(SPACE, text, 0);
  while (at < text.length) {
    // White space is not skipped after a comment or a quoted value, so an indented `# a=b` there is a key.
    if (text[at] === "\n" || text[at] === "#") {
      at = lineEnd(text, at) + 1;
      continue;
    }
    const start = at;
    const equals = skip(KEY, text, at);
    if (text[equals] !== "=") {
      at = skip(SPACE, text, equals);
      continue;
    }
    let key = trim(text.slice(at, equals), SPACES);
    at = equals + 1;
    if (at === text.length || text[at] === "\n") {
      entries.set(key, { value: "", at: start });
      continue;
    }
    // This crosses lines: after `A= `, the next line is the value.
    at = skip(SPACE, text, at);
    if (key === "") continue;
    if (key.startsWith("export ")) key = trim(key.slice(7), SPACES);
    const first = text.charAt(at);
    const isQuoted = first === '"' || first === "'" || first === "`";
    const close = isQuoted ? text.indexOf(first, at + 1) : -1;
    if (close >= 0) {
      const value = text.slice(at + 1, close);
      entries.set(key, { value: first === '"' ? value.replaceAll("\\n", "\n") : value, at: start });
      at = lineEnd(text, close);
    } else {
      const end = lineEnd(text, at);
      const line = text.slice(at, end);
      at = skip(SPACE, text, end);
      const value = isQuoted ? line : trim(before(line, "#"), SPACES);
      entries.set(key, { value, at: start });
    }
  }
  return entries;
}

export const node: Loader = {
  name: "node",
  title: "Node",
  version: "Node 24.24.0",
  read: reader(
    (run) => {
      for (const [key, { value }] of nodeEntries(run.text)) if (key !== "") run.values.set(key, value);
      preferEnvironment(run);
    },
    { returns: "all" },
  ),
};
