import { asciiTwin } from "./characters.js";
import type { Span } from "./span.js";

// Everything here works on byte strings, and takes time linear in their length.

const SECRET_PART =
  /secret|passw(?:or)?d|passphrase|token|credential|(?:api|app|access|auth|private|license|master|crypt|encryption|signing|ssh|aes|hmac)key/;
const SECRET_WORD =
  /(?:^| )(?:[a-z]*(?<!by|com|sur)pass|[a-z]*pwd|pw|psk|salt|pepper|dsn|authorization)(?: |$)| keys?(?: |$)|(?:^| )(?:auth|pin)$/;
/** The names of rules, which are keys in voll-lint's own configuration. */
const RULE_NAME = /(?:duplicate|invalid|empty|missing|undocumented)-key|\.key-(?:case|order)/g;
const KEY_REACH = 200;

const verdicts = new Map<string, boolean>();

/** Files repeat their keys and words, so recent verdicts are kept. */
export function looksSecret(key: string): boolean {
  const tail = key.slice(-KEY_REACH);
  let verdict = verdicts.get(tail);
  if (verdict === undefined) {
    if (verdicts.size > 1000) verdicts.clear();
    // The copy keeps the map from holding on to the whole line that the key was cut from.
    verdicts.set(Buffer.from(tail, "latin1").toString("latin1"), (verdict = judge(tail)));
  }
  return verdict;
}

function judge(key: string): boolean {
  let text = key.replace(RULE_NAME, "");
  if (/[^ -~]/.test(text)) {
    // A key is often reported for the very character that would hide its meaning from this test.
    text = Buffer.from(text, "latin1")
      .toString()
      .replace(/[^\t -~]/gu, (character) => asciiTwin(character) ?? "");
  }
  const words = text
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z]+/g, " ")
    .trim();
  return SECRET_PART.test(words.replaceAll(" ", "")) || SECRET_WORD.test(words);
}

const isBlank = (character: string | undefined): boolean => character === " " || character === "\t";

/** The range without the blanks at its edges, which labels need to point at. */
export function trimmed(text: string, start: number, end: number): Span[] {
  while (start < end && isBlank(text[start])) start++;
  while (end > start && (isBlank(text[end - 1]) || text[end - 1] === "\r")) end--;
  return start < end ? [{ start, end }] : [];
}

/** Hides the value that starts at `from`, and returns where the search for keys goes on. */
function hideValue(text: string, from: number, isFirstKey: boolean, found: Span[]): number {
  const [value] = trimmed(text, from, text.length);
  if (!value) return text.length;
  if (/^(?:[{[]|r?#*"""|["'`])$/.test(text.slice(value.start, Math.min(value.end, value.start + 20))))
    return text.length;
  const quote = text[value.start]!;
  if (!`"'\``.includes(quote)) {
    found.push(text[value.end - 1] === ";" ? { start: value.start, end: value.end - 1 } : value);
    return text.length;
  }
  let close = value.start + 1;
  while (close < value.end && !(text[close] === quote && /^[\s;,}\])]?$/.test(text[close + 1] ?? ""))) {
    close += text[close] === "\\" ? 2 : 1;
  }
  found.push({ start: value.start + 1, end: Math.min(close, value.end) });
  if (!isFirstKey) return close + 1;
  // Where quotes mean nothing, the value goes on after them.
  if (/[^\s;,{}\])]/.test(text.slice(close + 1))) found.push(...trimmed(text, close + 1, text.length));
  return text.length;
}

/** `PASSWORD hunter2`, `password "x"` in KDL, and `PASSWORDhunter2` after a lost operator. */
function hideWithoutOperator(text: string, found: Span[]): void {
  const lead = /^[ \t]*(#+|\/\/|;|\/-)?[ \t]*(?:(?:export|set|setx|setenv|ENV)[ \t]+)?([^\s=:]+)/.exec(text);
  if (!lead || !looksSecret(lead[2]!)) return;
  const rest = text.slice(lead[0].length);
  if (/^\s*(?:[+?]?=|:|\xef\xbc[\x9d\x9a])/.test(rest) || /\xef\xbc[\x9d\x9a]/.test(lead[2]!)) return;
  const glued = /(?:SECRET|TOKEN|PASSWORD|_KEY)(?=[^A-Z_])|(?:secret|token|password|_key)(?=[^a-z_.-])/.exec(lead[0]);
  if (glued && !/[=:]/.test(rest) && !/^["')]$/.test(lead[0].slice(glued.index + glued[0].length))) {
    hideValue(text, glued.index + glued[0].length, true, found);
  } else if (!lead[1] || /^\s*(?:["'`]|\S+\s*$)/.test(rest)) {
    // In a comment, several words after "password" are prose. A key with a space in it has its operator further on.
    if (!/^(?: [A-Za-z_]+){1,4} ?(?:=(?!=|\s*$)|: )/.test(rest)) hideValue(text, lead[0].length, true, found);
  }
}

function hideAfterKeys(text: string, found: Span[]): void {
  // A key runs from the last separator to an operator (full-width ones too), or to a string that follows a space.
  const marks = /:=|=>|[=:]|\xef\xbc[\x9d\x9a]|[ \t](?=r?#{0,9}["'`])|[;{,&]/g;
  let keyStart = 0;
  let isFirstKey = true;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const key = text.slice(Math.max(keyStart, mark.index - KEY_REACH), mark.index);
    if (key.length > 1 && !";{,&".includes(mark[0]) && looksSecret(key)) {
      const isSpace = isBlank(mark[0]);
      marks.lastIndex = hideValue(text, marks.lastIndex, isFirstKey && !isSpace, found);
    }
    if (!isBlank(mark[0])) isFirstKey = false;
    keyStart = marks.lastIndex;
  }
}

/** `--password hunter2` in a command line. */
function hideAfterFlags(text: string, found: Span[]): void {
  if (!text.includes("--")) return;
  for (const flag of text.matchAll(/(--[\w-]{2,40} )[^\s-]\S*/g)) {
    if (looksSecret(flag[1]!)) found.push({ start: flag.index + flag[1]!.length, end: flag.index + flag[0].length });
  }
}

function hideUrlPasswords(text: string, found: Span[]): void {
  if (!text.includes("@")) return;
  // Go's MySQL driver writes `user:password@tcp(host)`, with no scheme.
  const driver = text.search(/@(?:tcp|unix)\(/);
  const colon = driver === -1 ? -1 : text.indexOf(":", Math.max(text.lastIndexOf(" ", driver), 0));
  if (colon !== -1 && colon < driver) found.push({ start: colon + 1, end: driver });
  for (const url of text.matchAll(/:\/\/\S+/g)) {
    const at = url[0].lastIndexOf("@");
    // Digits and a slash after the colon are a port.
    const user = /:\/\/[^:/]*:(?!\d{1,5}\/)/.exec(url[0]);
    if (!user || user.index + user[0].length >= at) continue;
    found.push({ start: url.index + user.index + user[0].length, end: url.index + at });
  }
}

function hidePemBodies(text: string, found: Span[]): void {
  const headers = /-----BEGIN [A-Z\d ]{1,60}-----/g;
  while (headers.exec(text)) {
    const footer = text.indexOf("-----END ", headers.lastIndex);
    const end = footer === -1 ? text.length : footer;
    found.push(...trimmed(text, headers.lastIndex, end));
    headers.lastIndex = end;
  }
}

const ISSUED = /^(?:gh[pousr]_|github_pat_|glpat-|xox[abprs]-|[sr]k[_-](?:live|test|proj|ant)|A[KS]IA|AIza|eyJ|npm_)/;

/** Random text switches between digits, capitals and small letters far more often than names and paths do. */
function looksRandom(token: string): boolean {
  let switches = 0;
  let previous = "";
  for (let i = 0; i < token.length; i++) {
    const c = token[i]!;
    const kind = c >= "a" ? "a" : c >= "A" && c <= "Z" ? "A" : c >= "0" && c <= "9" ? "0" : "";
    if (kind && previous && kind !== previous && !(previous === "A" && kind === "a")) switches++;
    previous = kind;
  }
  return switches * 4 >= token.length || (switches > 2 && /^[\da-f]{32}/i.test(token)) || ISSUED.test(token);
}

function hideTokens(text: string, found: Span[]): void {
  for (const run of text.matchAll(/[\w+/-]{20}[\w+/-]*/g)) {
    if (looksRandom(run[0])) found.push({ start: run.index, end: run.index + run[0].length });
    else {
      for (const part of run[0].matchAll(/[A-Za-z\d]{20}[A-Za-z\d]*/g)) {
        const start = run.index + part.index;
        if (looksRandom(part[0])) found.push({ start, end: start + part[0].length });
      }
    }
  }
}

/** The secrets that one line gives away by itself, in no order. */
export function secretsInLine(text: string): Span[] {
  const found: Span[] = [];
  if (/sec|pass|tok|cred|key|pw|psk|salt|pepper|dsn|auth|pin|[^ -~]/i.test(text)) {
    hideWithoutOperator(text, found);
    hideAfterKeys(text, found);
    hideAfterFlags(text, found);
  }
  hideUrlPasswords(text, found);
  hidePemBodies(text, found);
  hideTokens(text, found);
  return found;
}
