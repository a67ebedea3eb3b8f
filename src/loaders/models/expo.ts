import type { Loader } from "../../syntax/loader.js";
import { expand11 } from "./expand-11.js";
import { sortedNodeEntries } from "./node.js";
import { LOCAL_OVER_MODE, parsedThenExpanded } from "./orders.js";
import { preferEnvironment, refuse, type Run } from "./run.js";
import type { Entries } from "./scan.js";

/** Of the variables that Expo lets no file set, those that a project is likely to try. */
const BLOCKED =
  /^(?:ENV|HOME|USER|SHELL|PATH|LANG|PWD|TMP|TMPDIR|TEMP|EDITOR|CLASSPATH|PYTHONPATH|GPG_TTY|EXPO_NO_DOTENV|NPM_CONFIG_REGISTRY|NODE_(?:PATH|OPTIONS|EXTRA_CA_CERTS|TLS_REJECT_UNAUTHORIZED)|LD_(?:PRELOAD|LIBRARY_PATH))$/;

/** Trimming the keys drops a byte order mark. */
const parse = (text: string): Entries =>
  new Map([...sortedNodeEntries(text)].map(([key, entry]) => [key.trim(), entry]));

function expand(run: Run, entries: Entries): void {
  for (const [key, { at }] of entries) if (BLOCKED.test(key)) refuse(at, "a key names a variable of the system");
  expand11(run, entries, { inEnvironment: (name) => run.env.get(name), selfReference: "by-name" });
  preferEnvironment(run);
}

const modelOf = (version: string, { read, readFiles }: ReturnType<typeof parsedThenExpanded>): Loader => ({
  name: "expo",
  title: "Expo",
  version,
  read,
  order: { ...LOCAL_OVER_MODE, read: readFiles },
});

export const expo: Loader = modelOf("@expo/env 2.5.0 on Node 24", parsedThenExpanded(parse, expand, "all"));
