import type { Span } from "../source/span.js";
import { headOf } from "./head.js";
import { excessOf, looksRandom, SHORTEST } from "./randomness.js";
import { hideBareUser, hideSpacedUsers, hideUrlUsers } from "./urls.js";

// Secrets that are known by their looks, whatever their key.

const ISSUED =
  /(?<![\w-])(?=gh[pousr]_|github_pat_|glpat-|xox[abprs]-|[sr]k[_-](?:live|test|proj|ant)|A[KS]IA|AIza|eyJ|npm_[A-Za-z\d]{20})[\w+/-]{20}[\w+/.-]*/g;
/** As crypt and htpasswd write them, also with each `$` doubled for Compose. */
const PASSWORD_HASH = /\$?\$(?:2[abxy]?|[156y]|apr1|argon2(?:id?|d)|scrypt|pbkdf2[\w-]{0,10})\$[\w$./+=,-]{12,}/g;
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;
const HOST = /^(?:[a-z\d*_-]{1,63}\.){1,10}[a-z]{2,10}(?::\d{1,5})?(?=$|[/?,;])/;
const FOLDERS = /^(?:[.~]{0,2}\/(?:[a-z]{3,20}|v\d)(?=\/)){0,20}\/(?<=\w\/|^\/)/;
/** Licence keys and recovery codes. */
const GROUPS =
  /^(?:(?:[A-Za-z\d]{4}-){2,12}[A-Za-z\d]{4}|(?:[A-Za-z\d]{5}-){2,12}[A-Za-z\d]{5}|(?:[A-Za-z\d]{6}-){2,12}[A-Za-z\d]{6})$/;

/** Ever smaller parts of a value: the strings of JSON, the items of a list or a query, base64, a path's steps, words. */
const PARTS = [/[^"]+/g, /[^,;&?#=]+/g, /[\w+/%-]+/g, /[^/]+/g, /[A-Za-z\d]+/g];

function hideMatches(text: string, pattern: RegExp, found: Span[]): void {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    found.push({ start: match.index, end: pattern.lastIndex });
  }
}

export const hideIssuedTokens = (text: string, found: Span[]): void => hideMatches(text, ISSUED, found);

/** Long runs that are random beyond doubt. This is all that is hidden of a key, or of a name in code. */
export function hideRandomRuns(text: string, found: Span[]): void {
  for (const run of text.matchAll(/[A-Za-z\d+/]{20}[A-Za-z\d+/]*/g)) {
    if (looksRandom(run[0], 10)) found.push({ start: run.index, end: run.index + run[0].length });
  }
}

const isGroupedCode = (text: string): boolean =>
  GROUPS.test(text) && looksRandom(text.replaceAll("-", ""), 4) && excessOf(text) > -text.length;

/** Hides all of `part` if it is random, and otherwise those of its own parts that are. */
function hideRandomParts(part: string, start: number, level: number, found: Span[], isJudged = false): void {
  if (part.length < SHORTEST) return;
  const host = level <= 2 ? HOST.exec(part)?.[0].length : undefined;
  if (host && host < part.length) return hideRandomParts(part.slice(host), start + host, level, found);
  if (host) return;
  if (!isJudged) {
    const plain = level > 0 ? part.replace(/%[2-7][\dA-F]/g, "/") : part;
    if (looksRandom(plain) || isGroupedCode(part)) {
      found.push({ start: start + (FOLDERS.exec(part)?.[0].length ?? 0), end: start + part.length });
      return;
    }
  }
  splitInto(part, start, level, found);
}

function splitInto(text: string, start: number, level: number, found: Span[]): void {
  const pattern = PARTS[level];
  if (!pattern || text.length < SHORTEST) return;
  for (const part of text.matchAll(pattern)) {
    hideRandomParts(part[0], start + part.index, level + 1, found, part[0].length === text.length);
  }
}

/** What follows the host of a URL: the path and the value of each parameter are judged apart. */
function hideInPath(text: string, start: number, found: Span[]): void {
  let from = 0;
  for (const name of text.matchAll(/[?&;#][A-Za-z][\w.-]{0,40}=|$/g)) {
    hideRandomParts(text.slice(from, name.index), start + from, 1, found);
    from = name.index + name[0].length;
  }
}

/** The range without the quotes around it, and without the punctuation that may follow them. */
function unquoted(text: string, { start, end }: Span): Span {
  const opener = /^(?:\[?r?#{0,9}"(?:"")?|['`])/.exec(text.slice(start, Math.min(end, start + 16)))?.[0] ?? "";
  const last = text.slice(Math.max(start + opener.length, end - 12), end);
  const closer = (opener ? /["'`]#*[;,\]}]{0,3}$|;$/ : /"?;$|"$/).exec(last)?.[0] ?? "";
  return { start: start + opener.length, end: end - closer.length };
}

function hideInValue(text: string, span: Span, found: Span[]): void {
  const { start, end } = unquoted(text, span);
  let from = start;
  const urls = hideUrlUsers(text, { start, end }, found);
  for (const url of urls) {
    hideRandomParts(text.slice(from, url.start), from, 0, found);
    const path = url.host + /^[\w.:@[\]-]*/.exec(text.slice(url.host, url.end))![0].length;
    hideInPath(text.slice(path, url.end), path, found);
    from = url.end;
  }
  if (urls.length > 0) return;
  const host = hideBareUser(text, { start, end }, found);
  if (host !== undefined && /^(?:tcp\(|\/\/)?[a-z\d._-]+(?:$|:\d|\/[a-z])/.test(text.slice(host, end))) from = host;
  hideRandomParts(text.slice(from, end), from, 0, found);
}

/** A password may hold blanks, so that no piece of it is long enough alone. Then no piece is a word either. */
function hideSpacedValue(text: string, from: number, found: Span[]): void {
  if (text.length - from > 200) return;
  const { start, end } = unquoted(text, { start: from, end: text.trimEnd().length });
  const value = text.slice(start, end);
  const pieces = value.split(" ");
  if (pieces.length < 2 || pieces.length * 5 > value.length || / # |" "|:\/\//.test(value)) return;
  if (
    looksRandom(value, 8) &&
    pieces.every((piece) => piece.length < 4 || !/[a-z]{3}/i.test(piece) || excessOf(piece) > -4)
  )
    found.push({ start, end });
}

const INNER_KEY = /^(?:\([\w-]{1,40}\))?([\w.-]{1,200})=/;

/** Whether this is a name, and not the start of a password that holds `=`, or base64 before its padding. */
export function isKey(name: string, rest: string): boolean {
  if (/^=*["'`]?;?\s*$/.test(rest.slice(0, 20)) && !/[_.-]/.test(name) && looksRandom(name)) return false;
  return !/[a-z]/.test(name) || !/[A-Z]/.test(name) || /^#*"/.test(rest) || excessOf(name) < 6;
}

/** Within a line, a name must read as one, unless a string follows it. */
const isInnerKey = (name: string, rest: string): boolean =>
  isKey(name, rest) &&
  (/^r?#*"/.test(rest) || /^[A-Z\d]+_[A-Z\d_]+$/.test(name) || (!/\d[a-z]/i.test(name) && excessOf(name) < 4));

export function hideByShape(text: string, found: Span[]): void {
  const head = headOf(text);
  // Of several words before an operator, any may be a value.
  const from = head && !head.key.includes(" ") && isKey(head.key, text.slice(head.valueStart)) ? head.valueStart : 0;
  if (from > 20) hideRandomRuns(text.slice(0, from), found);
  if (from > 0) hideSpacedValue(text, from, found);
  const words = /[^ \t\r\0]{5}[^ \t\r\0]*/g;
  words.lastIndex = from;
  for (let word = words.exec(text); word; word = words.exec(text)) {
    if (word[0].length < SHORTEST && !word[0].includes("@")) continue;
    const key = from > 0 && word.index === from ? null : INNER_KEY.exec(word[0]);
    const skipped = key && isInnerKey(key[1]!, word[0].slice(key[0].length)) ? key[0].length : 0;
    hideInValue(text, { start: word.index + skipped, end: words.lastIndex }, found);
  }
  hideSpacedUsers(text, found);
  if (text.length < 20) return;
  hideMatches(text, PASSWORD_HASH, found);
  hideIssuedTokens(text, found);
  hideMatches(text, UUID, found);
}
