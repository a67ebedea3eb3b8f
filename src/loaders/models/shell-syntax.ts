import { refuse, type Run, unknown } from "./run.js";
import { lineEnd, matchAt, skip } from "./scan.js";
import { type Cursor, nested, neverClosed, type Part, readWord, skipBrackets } from "./shell-words.js";

export interface Word {
  parts: Part[];
  at: number;
  /** Where the word has the form of an assignment, what it assigns to. `parts` is then the value. */
  target?: { name: string; appends: boolean; isArray: boolean };
}

export interface Command {
  /** The assignments before the first word. */
  assignments: Word[];
  words: Word[];
  redirections: { at: number; reads: boolean }[];
  /** Where a list in parentheses starts. */
  subshell?: number;
  /** The operators on either side, or "". */
  before: string;
  after: string;
}

interface Parser extends Cursor {
  /** The words that end the here-documents which start on the next line. */
  delimiters: string[];
  /** A compound command has been opened, so the words that go on with one are no errors. */
  sawCompound: boolean;
}

const BLANK = /[ \t]*/y;
const TARGET = /([A-Za-z_]\w*)(\+?=|\[)/y;
const OPERATOR = /&&|\|\||\|&|;[;&]|[;&|]/y;
const REDIRECTION = /\d*(?:<<[<-]?|<[&>]|>[>&|]|[<>](?!\())|&>>?/y;
const OPENER = /(?:if|for|while|until|case|select|function|coproc|time|\{|\[\[|!)(?![^ \t\n;&|()<>])/y;
const FOLLOWER = /(?:then|else|elif|fi|do|done|esac|in|\}|\]\])(?![^ \t\n;&|()<>])/y;
const DECLARATION = /(?:export|declare|typeset|readonly|local)[ \t]/y;
const NOT_FOLLOWED = "shell syntax that only a shell can follow";

/** Gives the commands of each line in turn. A shell parses a whole line before it runs any of it. */
export function eachLine(run: Run, take: (commands: Command[]) => void): void {
  const parser: Parser = {
    run,
    text: run.text,
    at: 0,
    depth: 0,
    delimiters: [],
    sawCompound: false,
    skipCommands: () => skipCommands(parser),
  };
  while (skipLines(parser) < run.text.length) {
    const commands = readList(parser);
    if (run.text[parser.at] === ")") stray(parser, "a parenthesis is out of place");
    take(commands);
  }
}

/** A syntax error, except in a compound command, whose grammar the model does not have. */
function stray(parser: Parser, reason: string): void {
  if (!parser.sawCompound) refuse(Math.min(parser.at, parser.text.length - 1), reason);
  if (parser.at < parser.text.length) parser.at++;
}

function skipBlanks(parser: Parser): string | undefined {
  const { text } = parser;
  let at = skip(BLANK, text, parser.at);
  while (text.startsWith("\\\n", at)) at = skip(BLANK, text, at + 2);
  parser.at = text[at] === "#" ? lineEnd(text, at) : at;
  return text[parser.at];
}

/** Skips empty lines, comments and the bodies of here-documents. */
function skipLines(parser: Parser): number {
  const { text } = parser;
  while (skipBlanks(parser) === "\n") {
    for (const delimiter of parser.delimiters.splice(0)) {
      let line;
      while (line !== delimiter && parser.at < text.length) {
        const start = parser.at + 1;
        parser.at = lineEnd(text, start);
        line = text.slice(start, parser.at).replace(/^\t+/, "");
      }
    }
    if (parser.at < text.length) parser.at++;
  }
  return parser.at;
}

function skipCommands(parser: Parser): void {
  const open = parser.at - 1;
  nested(parser, () => {
    while (skipLines(parser) < parser.text.length && parser.text[parser.at] !== ")") readList(parser);
    if (parser.at < parser.text.length) parser.at++;
    else neverClosed(parser, open, "a parenthesis");
  });
}

/** The commands up to a line feed or a closing parenthesis. */
function readList(parser: Parser): Command[] {
  const commands: Command[] = [];
  for (let before = ""; ;) {
    const start = parser.at;
    const command = readCommand(parser, before);
    const after = matchAt(OPERATOR, parser.text, parser.at)?.[0] ?? "";
    if (parser.at === start || after === ";;" || after === ";&") {
      if (after !== "" || !parser.sawCompound) stray(parser, "an operator has no command beside it");
      return commands;
    }
    commands.push(command);
    command.after = before = after;
    parser.at += after.length;
    if (after === "" || after === ";" || after === "&") {
      const next = skipBlanks(parser);
      if (next === undefined || next === "\n" || next === ")") return commands;
    } else skipLines(parser);
  }
}

function readCommand(parser: Parser, before: string): Command {
  const { text } = parser;
  const command: Command = { assignments: [], words: [], redirections: [], before, after: "" };
  const { assignments, words, redirections } = command;
  skipReservedWords(parser);
  for (let next = skipBlanks(parser); next !== undefined; next = skipBlanks(parser)) {
    const { at } = parser;
    const redirection = matchAt(REDIRECTION, text, at)?.[0];
    if (redirection) {
      readRedirection(parser, redirection);
      redirections.push({ at, reads: /^\d*<$|&$/.test(redirection) });
    } else if ("\n;&|)".includes(next)) {
      break;
    } else if (command.subshell !== undefined) {
      stray(parser, "a word follows a closing parenthesis");
    } else if (next === "(") {
      readParenthesis(parser, command);
    } else {
      const declares = words[0] !== undefined && matchAt(DECLARATION, text, words[0].at) !== null;
      const word = words.length === 0 || declares ? readAssignment(parser, declares) : { parts: readWord(parser), at };
      (word.target && !declares ? assignments : words).push(word);
    }
  }
  return command;
}

function skipReservedWords(parser: Parser): void {
  for (;;) {
    const { text, at } = parser;
    const end = Math.max(skip(OPENER, text, at), skip(FOLLOWER, text, at));
    if (end === at) return;
    if (!parser.sawCompound && matchAt(FOLLOWER, text, at)) refuse(at, "a reserved word is out of place");
    enterCompound(parser);
    parser.at = skip(BLANK, text, end);
  }
}

function enterCompound(parser: Parser): void {
  unknown(parser.run, parser.at, NOT_FOLLOWED);
  parser.sawCompound = true;
}

function readRedirection(parser: Parser, operator: string): void {
  const { at, text } = parser;
  parser.at += operator.length;
  skipBlanks(parser);
  const start = parser.at;
  const isAnother = !operator.endsWith("&") && matchAt(REDIRECTION, text, start) !== null;
  if (isAnother || readWord(parser).length === 0) refuse(at, "a redirection names no file");
  if (/^\d*<<-?$/.test(operator)) parser.delimiters.push(text.slice(start, parser.at).replace(/["'\\]/g, ""));
}

/** A subshell, arithmetic, or the definition of a function. Anywhere else a parenthesis is an error. */
function readParenthesis(parser: Parser, command: Command): void {
  const { text, at } = parser;
  const others = command.assignments.length + command.redirections.length;
  const inside = skip(BLANK, text, at + 1);
  if (others + command.words.length === 0 && text[inside] !== ")") {
    command.subshell = at;
    if (text[at + 1] === "(") {
      unknown(parser.run, at, NOT_FOLLOWED);
      skipBrackets(parser);
    } else {
      parser.at++;
      skipCommands(parser);
    }
    return;
  }
  if (others === 0 && command.words.length === 1 && text[inside] === ")") {
    parser.at = inside + 1;
    if (text[skipLines(parser)] === "(" || matchAt(OPENER, text, parser.at)) return enterCompound(parser);
    parser.at = at;
  }
  stray(parser, "a parenthesis is out of place");
}

/** A word in a place where it may be an assignment. */
function readAssignment(parser: Parser, isArgument: boolean): Word {
  const { text, at } = parser;
  const [, name, operator] = matchAt(TARGET, text, at) ?? [];
  if (name === undefined || (operator === "[" && isArgument)) return { parts: readWord(parser), at };
  parser.at += name.length;
  if (operator === "[") {
    skipBrackets(parser);
    if (text[parser.at] === "=") unknown(parser.run, at, NOT_FOLLOWED);
    return { parts: [{ kind: "text", text: text.slice(at, parser.at), isQuoted: true }, ...readWord(parser)], at };
  }
  const appends = operator === "+=";
  parser.at += appends ? 2 : 1;
  if (text[parser.at] !== "(") return { parts: readWord(parser), at, target: { name, appends, isArray: false } };
  // With more text right after it, the list is a string after all.
  const list = readArray(parser);
  const rest = readWord(parser);
  return { parts: [...list, ...rest], at, target: { name, appends, isArray: rest.length === 0 } };
}

function readArray(parser: Parser): Part[] {
  const open = parser.at++;
  const parts: Part[] = [];
  const add = (text: string) => parts.push({ kind: "text", text, isQuoted: false });
  add("(");
  while (skipLines(parser) < parser.text.length && parser.text[parser.at] !== ")") {
    if (parts.length > 1) add(" ");
    const word = readWord(parser);
    if (word.length === 0) stray(parser, "an operator stands in a list of words");
    for (const part of word) parts.push(part);
  }
  if (parser.at < parser.text.length) parser.at++;
  else neverClosed(parser, open, "a parenthesis");
  add(")");
  return parts;
}
