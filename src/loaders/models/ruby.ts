import { eachAssignment, enclosingQuote, type Grammar } from "./assignments.js";
import { replaceCommands } from "./commands.js";
import type { Loader } from "../../syntax/loader.js";
import { inserted, preferEnvironment, reader, refuse, type Run } from "./run.js";
import { ASCII_SPACES, trim } from "./scan.js";

const GRAMMAR: Grammar = { space: /[ \t-\r]*/y, key: /[\w.]*/y, quotes: "'\"", bareKeys: true };
const REFERENCE = /(\\)?\$(?!\()\{?(\w+)?\}?/g;
const LINE_BREAK_MODE = "DOTENV_LINEBREAK_MODE";

function valueOf(run: Run, written: string, at: number): string {
  const lookUp = (name: string) => run.values.get(name) ?? run.env.get(name) ?? "";
  const quote = enclosingQuote(written, GRAMMAR.quotes);
  let value = quote ? written.slice(1, -1) : written;
  if (quote === "'") return value;
  if (value.includes("\\")) {
    // In double quotes `\n` and `\r` keep their backslash, unless the old mode is asked for.
    const [feed, back] = lookUp(LINE_BREAK_MODE) === "legacy" ? ["\n", "\r"] : ["\\\\n", "\\\\r"];
    if (quote) value = value.replaceAll("\\n", feed).replaceAll("\\r", back);
    value = value.replace(/\\([^$])/g, "$1");
  }
  if (!value.includes("$")) return value;
  return replaceCommands(run, value, at).replace(REFERENCE, (whole, backslash?: string, name?: string) =>
    backslash ? whole.slice(1) : name ? inserted(run, at, lookUp(name)) : whole,
  );
}

export const ruby: Loader = {
  name: "ruby",
  title: "Ruby dotenv",
  version: "dotenv 3.2.0",
  read: reader(
    (run) => {
      eachAssignment(run.text, GRAMMAR, ({ key, written, isExported, at }) => {
        const set = key === LINE_BREAK_MODE ? undefined : run.env.get(key);
        if (set !== undefined || written !== "" || !isExported)
          run.values.set(key, set ?? valueOf(run, trim(written, ASCII_SPACES), at));
        else if (!run.values.has(key)) refuse(at, "an exported key has no value");
      });
      preferEnvironment(run);
    },
    { bom: true, returns: "lines" },
  ),
};
