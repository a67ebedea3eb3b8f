// The step of action.yml. Its inputs come in variables, and no shell ever reads them.
import { giveUp } from "./give-up.mjs";

const PART = /'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([^])|([^\s'"\\]+|\\$)/g;
const WORD = new RegExp(`(?:${PART.source})+`, "g");

const unquote = (_, single, double, escaped, bare) =>
  single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped ?? bare;

/** Splits words and takes quotes off as a shell does, and expands nothing. */
function wordsOf(text) {
  const joined = text.replace(/\\\r?\n/g, "");
  if (joined.replace(WORD, "").trim() !== "") giveUp("a quote in the action's `args` is never closed");
  return (joined.match(WORD) ?? []).map((word) => word.replace(PART, unquote));
}

const { INPUT_ARGS = "", INPUT_PATHS = "" } = process.env;
const paths = INPUT_PATHS.split(/\r?\n/).filter((path) => path !== "");
process.argv.push("check", "--format", "github", ...wordsOf(INPUT_ARGS), "--", ...(paths.length > 0 ? paths : ["."]));
process.env.INIT_CWD = process.cwd();
await import("./start.mjs");
