import type { Incident, Loader } from "./loader.js";
import { reader, refusalOf, type Run, STAND_IN, unknown } from "./run.js";
import { expand, lastChoice, lookUp, setVariable, type Shell } from "./shell-expansion.js";
import { type Command, eachLine, type Word } from "./shell-syntax.js";
import type { Part } from "./shell-words.js";

/** The builtins that can change variables, or how the rest of the file is read. */
const CHANGES_SHELL =
  /^(?:\.|source|eval|exec|exit|return|read|readarray|mapfile|declare|typeset|readonly|let|set|shopt|shift|cd|pushd|popd|printf|getopts|trap|builtin|command|enable)$/;

function runLine(shell: Shell, commands: Command[]): void {
  // A list that ends in `&` runs in a copy of the shell, as each command of a pipeline does.
  const inCopy: boolean[] = [];
  let isJob = false;
  for (let index = commands.length - 1; index >= 0; index--) {
    const { before, after } = commands[index]!;
    if (after === "&" || after === ";") isJob = after === "&";
    inCopy[index] = isJob || isPipe(before) || isPipe(after);
  }
  shell.isAbandoned = false;
  for (const [index, command] of commands.entries()) {
    const { before, after, assignments, words } = command;
    const isConditional = before === "&&" || before === "||";
    if (inCopy[index] || command.subshell !== undefined) {
      noteCommands(shell.run, command);
      shell.hasJobs ||= after === "&";
      shell.succeeded = after === "&" ? true : undefined;
    } else if (isConditional && shell.succeeded === undefined) {
      noteCommands(shell.run, command);
      const setter = words.length === 0 ? assignments[0] : words.find((word) => word.target);
      if (setter) unknown(shell.run, setter.at, "an assignment depends on how a command ends");
    } else if (!isConditional || shell.succeeded === (before === "&&")) runCommand(shell, command);
    if (shell.isAbandoned) {
      shell.succeeded = false;
      return;
    }
  }
}

function isPipe(operator: string): boolean {
  return operator === "|" || operator === "|&";
}

/** For a command that cannot change the variables of the shell. */
function noteCommands(run: Run, { assignments, words, redirections, subshell }: Command): void {
  const note = (parts: Part[]): void => {
    for (const part of parts) {
      if (part.kind === "command") run.commands.push({ at: part.at, reason: "a command substitution is run" });
      else if (part.kind === "variable") note(part.operand);
    }
  };
  for (const { parts } of [...assignments, ...words]) note(parts);
  const at = subshell ?? (literal(words[0]) === "export" ? undefined : words[0]?.at);
  if (at !== undefined) run.commands.push({ at, reason: "a word is run as a command" });
  noteRedirections(run, redirections);
}

function noteRedirections(run: Run, redirections: Command["redirections"]): void {
  for (const { at } of redirections) run.commands.push({ at, reason: "a redirection opens a file" });
}

function literal(word: Word | undefined): string | undefined {
  const part = word?.parts.length === 1 ? word.parts[0] : undefined;
  return part?.kind === "text" ? part.text : undefined;
}

function runCommand(shell: Shell, command: Command): void {
  const { run } = shell;
  const { assignments, words, redirections } = command;
  const known = run.commands.length;
  const name = commandName(shell, words);
  if (name === undefined) {
    for (const word of assignments) {
      const value = expand(shell, word.parts, word.at);
      if (shell.isAbandoned || !assign(shell, word, value)) shell.isAbandoned = true;
    }
    noteRedirections(run, redirections);
  } else if (name === "export" || name === "unset") {
    const at = words[0]!.at;
    if (assignments.length > 0 || redirections.some(({ reads }) => reads))
      unknown(run, at, "an assignment depends on how a command ends");
    else if (name === "export") runExport(shell, words.slice(1));
    else runUnset(shell, words.slice(1));
    noteRedirections(run, redirections);
  } else {
    // The assignments before a command are for that command alone.
    run.commands.length = known;
    noteCommands(run, command);
    const exportsAll = name === "set" && words.length === 2 && literal(words[1]) === "-a";
    if (name.includes(STAND_IN) || (CHANGES_SHELL.test(name) && !exportsAll))
      unknown(run, words[0]!.at, "a command can change the variables of the shell");
  }
  shell.succeeded = run.commands.length === known ? true : undefined;
}

/** The first word that does not expand to nothing. */
function commandName(shell: Shell, words: Word[]): string | undefined {
  for (const { parts, at } of words) {
    const name = expand(shell, parts, at).replace(/^[ \t\n]+/, "");
    if (name !== "" || parts.some((part) => "isQuoted" in part && part.isQuoted)) return name;
  }
  return undefined;
}

function assign(shell: Shell, { target, at }: Word, value: string): boolean {
  if (!target) return false;
  const { name, appends, isArray } = target;
  return setVariable(shell, name, appends ? (lookUp(shell, name, at) ?? "") + value : value, isArray);
}

/** All arguments are expanded before any is assigned. One that is no assignment changes no value. */
function runExport(shell: Shell, words: Word[]): void {
  const values = words.map(({ parts, at }) => expand(shell, lastChoice(parts), at));
  if (shell.isAbandoned) return;
  for (const [index, word] of words.entries()) {
    const value = values[index]!;
    if (word.target) assign(shell, word, value);
    else if (index === 0 && value.startsWith("-")) unknown(shell.run, word.at, "an option changes what is exported");
    else {
      const name = /^[A-Za-z_]\w*(?==)/.exec(value)?.[0];
      if (name) setVariable(shell, name, value.slice(name.length + 1));
    }
  }
}

function runUnset(shell: Shell, words: Word[]): void {
  for (const { parts, at } of words) {
    const name = expand(shell, parts, at);
    shell.variables.set(name, undefined);
    shell.run.values.delete(name);
  }
}

/** `set -a; . ./.env` */
export const shell: Loader = {
  name: "shell",
  title: "a shell",
  version: "bash 5.2.15",
  read(text, env) {
    let refusal: Incident | undefined;
    // The refusal is caught here because the shell keeps what it has set until then.
    const reading = reader((run) => {
      const state: Shell = { run, variables: new Map(), succeeded: true, hasJobs: false, isAbandoned: false };
      refusal = refusalOf(() => eachLine(run, (commands) => runLine(state, commands)));
    })(text, env);
    if (refusal) reading.refusal = refusal;
    return reading;
  },
};
