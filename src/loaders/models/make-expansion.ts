import { STAND_IN } from "../../syntax/loader.js";
import { afford, commandOutput, inserted, MAX_DEPTH, refuse, type Run, TOO_DEEP, unknown } from "./run.js";

export interface Variable {
  value: string;
  at: number;
  /** Set with `:=`, so that its value is expanded already. */
  isSimple: boolean;
}

const FUNCTION =
  /^(?:abspath|add(?:pre|suf)fix|and|basename|call|dir|error|eval|file|filter(?:-out)?|findstring|(?:first|last)?word|flavor|foreach|if|info|join|notdir|or|origin|(?:pat)?subst|realpath|shell|sort|strip|suffix|value|warning|wildcard|word(?:list|s))[ \t]/;
/** What make sets itself: the name of the recipe's target, and the folder. */
const BUILT_IN = /^(?:@|CURDIR|MAKE|MAKEFILE_LIST|SHELL)$/;

/** The place after the reference whose `$` is at `dollar`, or -1 if its bracket is never closed. */
export function endOfReference(text: string, dollar: number): number {
  const open = text[dollar + 1];
  if (open !== "(" && open !== "{") return dollar + 2;
  for (let at = dollar + 2, depth = 1; at < text.length; at++) {
    if (text[at] === open) depth++;
    else if (text[at] === (open === "(" ? ")" : "}") && --depth === 0) return at + 1;
  }
  return -1;
}

/** `$x` is the variable `x`, whatever the character, and `$$` is a dollar sign. `open` names what is being expanded. */
export function expand(
  run: Run,
  variables: ReadonlyMap<string, Variable>,
  text: string,
  at: number,
  open: readonly string[] = [],
): string {
  if (!text.includes("$")) return text;
  if (open.length > MAX_DEPTH) return unknown(run, at, TOO_DEEP);
  if (!afford(run, at, text.length + open.length)) return STAND_IN;
  const valueOf = (name: string): string => {
    const variable = variables.get(name);
    if (!variable)
      return BUILT_IN.test(name) ? unknown(run, at, "make sets a variable itself") : (run.env.get(name) ?? "");
    if (variable.isSimple) return variable.value;
    if (open.includes(name)) refuse(variable.at, "a variable refers to itself");
    return expand(run, variables, variable.value, variable.at, [...open, name]);
  };
  const resolve = (inner: string): string => {
    if (FUNCTION.test(inner))
      return inner.startsWith("shell") ? commandOutput(run, at) : unknown(run, at, "a value calls a function of make");
    const name = expand(run, variables, inner, at, [...open, ""]);
    const colon = name.indexOf(":");
    const equals = colon < 0 ? -1 : name.indexOf("=", colon);
    if (equals < 0) return name === "" ? "" : valueOf(name);
    // `${NAME:old=new}` replaces the end of each word, which is what becomes of a shell's `${NAME:=default}`.
    const [old, fresh] = [name.slice(colon + 1, equals), name.slice(equals + 1)];
    const words = valueOf(name.slice(0, colon)).match(/[^ \t]+/g) ?? [];
    if (old.includes("%")) return unknown(run, at, "a value calls a function of make");
    return words
      .map((word) => (word.endsWith(old) ? word.slice(0, word.length - old.length) + inserted(run, at, fresh) : word))
      .join(" ");
  };
  let result = "";
  let done = 0;
  for (let dollar; (dollar = text.indexOf("$", done)) >= 0 && run.budget >= 0;) {
    result += text.slice(done, dollar);
    const next = text[dollar + 1] ?? "$";
    done = dollar + 2;
    if (next !== "(" && next !== "{") {
      result += next === "$" ? "$" : inserted(run, at, valueOf(next));
      continue;
    }
    const first = text.indexOf(next === "(" ? ")" : "}", done) + 1 || refuse(at, "a reference is not closed");
    // Brackets are counted only in a call, or where the name holds another reference.
    const inner = text.slice(done, first - 1);
    const end = inner.includes("$") || FUNCTION.test(inner) ? endOfReference(text, dollar) : first;
    result += inserted(run, at, end < 0 ? valueOf(inner) : resolve(text.slice(done, end - 1)));
    done = end < 0 ? text.length : end;
  }
  return result + text.slice(done);
}
