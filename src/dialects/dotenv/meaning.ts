// What the author of a value plainly meant, whatever a loader makes of it.

export interface Reference {
  name: string;
  written: string;
  fallback?: Part[];
}

export type Part = string | Reference;

/** Where a file sets a variable, seen from an entry that refers to it. */
export type Place = "above" | "below" | "self" | "nowhere";

export interface Meaning {
  /** The likeliest first. None: nothing is plainly meant, as with a command or a template's placeholder. */
  readings: Part[][];
  /** A `${` is not closed or names nothing, which is a mistake of its own. */
  isBroken?: boolean;
}

/** The keys whose values are generated, so that any punctuation in them is text. */
export const holdsSecret = (key: string): boolean =>
  /pass(?!port|age|ive|thr)|pwd|pw$|secret|token|salt|pepper|hash|digest|credential|(?:_|api)key$/i.test(key);

export const USUAL_VARIABLES = /^(?:HOME|USER|PATH|PWD|HOSTNAME|PORT|HOST|UID|GID|SHELL|TMPDIR|LANG)$/;

const CRYPT_HASH =
  /(?:^|[:}\s])\$(?:\d[a-z]?|argon2\w*|apr1|g?y|scrypt|pbkdf2[\w-]*|sha\d+|md5|[PHS])\$|^(?:pbkdf2|argon2|bcrypt|scrypt)[\w:]*\$/;
const WINDOWS_PATH = /(?:^|[\s;=])(?:[A-Za-z]:\\|\\\\[\w.-]+\\|\.{1,2}\\\w|%\w+%\\)/;
const URL_PASSWORD = /:\/\/[^\s:/@]*:[^\s@/]*\$[^\s/]*@/;
const MAX_NESTING = 20;

export const quoteOf = (value: string): string =>
  value.length >= 2 && /^["'`]/.test(value) && value.at(-1) === value[0] ? value[0]! : "";

export const innerOf = (value: string): string => (quoteOf(value) ? value.slice(1, -1) : value);

const hasLoneBackslash = (text: string): boolean =>
  (text.replace(/\\["$]/g, "").match(/\\+/g) ?? []).some((run) => run.length % 2 === 1);

/** A path whose backslashes stand for themselves, and are not doubled. */
export const isWindowsPath = (text: string): boolean =>
  WINDOWS_PATH.test(text) && (hasLoneBackslash(text) || /\w\\\$/.test(text));

export const isPassword = (key: string, text: string): boolean =>
  holdsSecret(key) || CRYPT_HASH.test(text) || URL_PASSWORD.test(text);

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", "\\": "\\", '"': '"', $: "$", "`": "`" };

/** Which characters a backslash escapes in this value. One that is no usual escape shows that all are text. */
function escapedIn(key: string, quote: string, text: string): string {
  if (quote !== '"') return quote === "'" ? "'" : isWindowsPath(text) ? "" : "$";
  if (isWindowsPath(text)) return '"';
  const isGenerated = /pass|pwd|secret/i.test(key) && !/key|cert|json/i.test(key) && !/-----|[{\s]/.test(text);
  const usual = isGenerated ? '\\"$`' : 'nrt\\"$`';
  return Array.from(text.matchAll(/\\(.)/gs)).every((escape) => usual.includes(escape[1]!)) ? usual : '"$';
}

interface Context {
  key: string;
  escaped: string;
  isPassword: boolean;
  /** A `$` with no braces is text. */
  isLiteral: boolean;
  /** `$$` stands for one `$`, as in a Compose file. */
  isDoubled: boolean;
  placeOf(name: string): Place;
}

const UNCLEAR = Symbol("no single meaning");
const BROKEN = Symbol("a broken substitution");
type Failure = typeof UNCLEAR | typeof BROKEN;

/** Whether `$name` is a reference, or text, or could be either. `before` is the character before it. */
function judgeName(
  name: string,
  before: string,
  isWhole: boolean,
  context: Omit<Context, "isLiteral">,
): boolean | undefined {
  const place = context.placeOf(name);
  if (place === "above" || place === "below") return true;
  if (name === context.key || USUAL_VARIABLES.test(name)) return true;
  if (/^[A-Z][A-Z\d_]*$/.test(name) && name.length > 1)
    return (
      !context.isPassword || isWhole || before === ":" || before === "/" || /^[A-Z]{2,}(?:_[A-Z\d]{2,})+$/.test(name)
    );
  if (/^[a-z]+(?:_[a-z]+)+$/.test(name) && !/[A-Za-z\d]/.test(before)) return undefined;
  return context.isPassword || /[A-Za-z\d]/.test(before) ? false : undefined;
}

function closingBrace(text: string, from: number): number {
  for (let at = from, depth = 1; at < text.length; at++) {
    if (text[at] === "{" && ++depth > MAX_NESTING) break;
    if (text[at] === "}" && --depth === 0) return at;
  }
  return -1;
}

function bracedAt(text: string, at: number, context: Context): Reference | Failure {
  const close = closingBrace(text, at + 2);
  if (close === -1) return BROKEN;
  const written = text.slice(at, close + 1);
  const [, name, operator = "", rest = ""] = /^\$\{([A-Za-z_]\w*)(?:(:?[-?])(.*))?\}$/s.exec(written) ?? [];
  if (name === undefined) return /^\$\{(?:\w*\s[^}]*)?\}$/.test(written) ? BROKEN : UNCLEAR;
  const place = context.placeOf(name);
  // `${time}` is as likely a placeholder of the program's own.
  if (place === "nowhere" && /[a-z]/.test(name)) return UNCLEAR;
  if (!operator.endsWith("-")) return place === "self" ? UNCLEAR : { name, written };
  const fallback = partsOf(rest, context);
  return Array.isArray(fallback) ? { name, written, fallback } : fallback;
}

function partsOf(text: string, context: Context): Part[] | Failure {
  const parts: Part[] = [];
  const marks = /\\(.)|\$\$|\$\{|\$\([^()]*\)|\$([A-Za-z_]\w*)/gs;
  let copied = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const { 0: written, 1: escaped, 2: name, index: at } = mark;
    let part: Part | Failure = written;
    if (escaped !== undefined) {
      if (context.escaped.includes(escaped)) part = ESCAPES[escaped] ?? escaped;
      else part = "\\";
    } else if (written === "$$") part = context.isDoubled ? "$" : written;
    else if (written === "${") part = bracedAt(text, at, context);
    else if (name === undefined) part = context.isPassword && written !== text ? written : UNCLEAR;
    else if (!context.isLiteral) {
      const isReference = judgeName(name, text[at - 1] ?? "", written === text, context);
      part = isReference && context.placeOf(name) !== "self" ? { name, written } : UNCLEAR;
    }
    if (typeof part === "symbol") return part;
    parts.push(text.slice(copied, at), part);
    const isKept = escaped !== undefined && !context.escaped.includes(escaped);
    copied = marks.lastIndex = at + (typeof part === "object" ? part.written.length : isKept ? 1 : written.length);
  }
  return [...parts, text.slice(copied)].filter((part) => part !== "");
}

const literal = (text: string): Part[] => (text === "" ? [] : [text]);

export function meaningOf(key: string, value: string, placeOf: (name: string) => Place): Meaning {
  const quote = quoteOf(value);
  const text = innerOf(value);
  if (quote === "`") return { readings: [literal(text)] };
  if (quote === "'") {
    // `\$` is how some loaders need a `$` even here.
    const plain = isWindowsPath(text) ? text : text.replaceAll("\\'", "'");
    return { readings: [...new Set([plain, plain.replaceAll("\\$", "$")])].map(literal) };
  }
  if (quote === "" && /(?:^|:)~(?:\/|$)|^`/.test(text)) return { readings: [] };
  if (!/[\\$]/.test(text)) return { readings: [literal(text)] };

  const known = {
    key,
    escaped: escapedIn(key, quote, text),
    isPassword: isPassword(key, text),
    isDoubled: /\$\$.*\$\$|\$\$\{/s.test(text) && !text.replaceAll("$$", "").includes("$") && !/\${3}/.test(text),
    placeOf,
  };
  // One `$` that is plainly text shows that the others are too.
  const names = Array.from(text.replace(/\\\$|\$\$/g, "..").matchAll(/\$([A-Za-z_]\w*)/g));
  const isLiteral =
    CRYPT_HASH.test(text) ||
    names.some(
      ({ 0: written, 1: name, index }) => judgeName(name!, text[index - 1] ?? "", written === text, known) === false,
    );
  const parts = partsOf(text, { ...known, isLiteral });
  if (parts === BROKEN) {
    // Before the name of one of the file's own keys, a brace was forgotten, so the text as it stands is not what was meant.
    const closed = text.replace(/\$\{(\w+)(?![^$]*\})/, (open, name: string) =>
      placeOf(name) === "nowhere" ? open : `${open}}`,
    );
    return { readings: [literal(closed)], isBroken: closed !== text || !holdsSecret(key) };
  }
  if (parts === UNCLEAR) return { readings: [] };
  const joined = parts.reduce<Part[]>(joinText, []);
  const readings = [joined];
  // Without quotes, `\n` may be a line break that the program resolves itself.
  if (quote === "" && text.includes("\\n") && !isWindowsPath(text) && !known.isPassword)
    readings.push(joined.map((part) => (typeof part === "string" ? part.replaceAll("\\n", "\n") : part)));
  return { readings };
}

function joinText(joined: Part[], part: Part): Part[] {
  const last = joined.at(-1);
  if (typeof part === "string" && typeof last === "string") joined[joined.length - 1] = last + part;
  else joined.push(part);
  return joined;
}

export const referencesIn = (parts: readonly Part[]): Reference[] =>
  parts.flatMap((part) => (typeof part === "string" ? [] : [part, ...referencesIn(part.fallback ?? [])]));
