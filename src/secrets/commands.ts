import type { Span } from "../source/span.js";
import { looksSecret } from "./keys.js";
import { hideUser } from "./urls.js";

// Secrets in a command line, which may also be written as a list: `["curl", "-u", "bob:hunter2"]`.

const GAP = String.raw`(?: +|["'], *)`;
/** One argument, in the first of these groups that matched: in escaped, double or single quotes, or bare. */
const ARGUMENT = String.raw`(?:\\"([^"]{1,500})\\"|"((?:\\.|[^"\\]){1,500})"(?!\w)|'([^']{1,500})'(?!\w)|(?!["']?-)(\S+))`;

const after = (flag: string): RegExp => new RegExp(`(${flag})${ARGUMENT}`, "dg");

const LONG_FLAG = after(String.raw`--[\w-]{2,40}${GAP}`);
const USER_FLAG = after(String.raw`(?<![\w-])(?:-[a-zA-Z]{0,4}[uU]${GAP}|-u|--(?:proxy-)?user(?:=|${GAP}))`);
/** A flag of one letter means a password only to these programs. */
const SHORT_FLAGS = [
  after(String.raw`\b(?:mysql|mariadb)[^|&;]{0,200}?[ "']-p(?!["'],)`),
  after(String.raw`\b(?:redis|valkey)-cli[^|&;]{0,200}?[ "']-a${GAP}`),
  after(String.raw`\b(?:sshpass|docker login|mongosh)[^|&;]{0,200}?[ "']-p${GAP}`),
  after(String.raw`\b(?:sqlcmd|mosquitto_[ps]ub)[^|&;]{0,200}?[ "']-P${GAP}`),
];

/** A name or a variable, then a colon. Two numbers are a user and a group, as Docker takes them. */
const LOGIN = /^(?!\d+:\d+\b)(?:\w[\w.@+\\-]*|\$+\w+|\$+[{(]\w+[})])?:(?!\/\/)./;

function* argumentsAfter(flag: RegExp, text: string): Generator<Span & { flag: string }> {
  for (let from = 0; ;) {
    flag.lastIndex = from;
    const match = flag.exec(text);
    if (!match) return;
    const [start, end] = match.indices!.slice(2).find(Boolean)!;
    yield { start, end, flag: match[1]! };
    // A quoted argument may be a command itself.
    from = match[5] === undefined ? start : end;
  }
}

export function hideInCommands(text: string, found: Span[]): void {
  if (!text.includes("-")) return;
  for (const argument of argumentsAfter(LONG_FLAG, text)) if (looksSecret(argument.flag)) found.push(argument);
  for (const flag of SHORT_FLAGS) for (const argument of argumentsAfter(flag, text)) found.push(argument);
  for (const { start, end } of argumentsAfter(USER_FLAG, text)) {
    if (LOGIN.test(text.slice(start, end))) hideUser(text, start, end, found);
  }
}
