import { matchAt } from "../../dialects/dotenv/expressions.js";

// dotenv-linter's patterns are those of Rust's `regex` crate. They are spelled anew for JavaScript's `v` mode, which in
// Node 20 has no inline flags, and whose `\d`, `\w` and `\b` know only ASCII.

const WORD = String.raw`[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]`;
const WORD_START = `(?<!${WORD})(?=${WORD})`;
const WORD_END = `(?<=${WORD})(?!${WORD})`;
const CLASSES: Record<string, string> = { d: String.raw`\p{Nd}`, s: String.raw`\p{White_Space}`, w: WORD };
const ASCII_CLASSES: Record<string, string> = { d: "[0-9]", s: String.raw`[\t-\r ]`, w: "[0-9A-Za-z_]" };
const ANCHORS: Record<string, string> = {
  A: "^",
  z: "$",
  b: `(?:${WORD_START}|${WORD_END})`,
  B: `(?!${WORD_START}|${WORD_END})`,
  "<": WORD_START,
  ">": WORD_END,
  "b{start}": WORD_START,
  "b{end}": WORD_END,
};
const CONTROLS: Record<string, number> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };
/** Each pair of characters is a range. */
const POSIX = new Map(
  // prettier-ignore
  Object.entries({
    alnum: "09AZaz", alpha: "AZaz", ascii: "\0\x7f", blank: "\t\t  ", cntrl: "\0\x1f\x7f\x7f", digit: "09", graph: "!~",
    lower: "az", print: " ~", punct: "!/:@[`{~", space: "\t\r  ", upper: "AZ", word: "09AZaz__", xdigit: "09AFaf",
  }),
);
/** The other letter case is looked up for this many characters of a range. */
const MOST_FOLDED = 2000;

const escaped = (point: number): string => `\\u{${point.toString(16)}}`;

function property(name: string): string {
  const value = name.replace(/^\w+\s*[=:]\s*/, "").replace(/(?<=^|[ _])[a-z]/g, (letter) => letter.toUpperCase());
  for (const spelling of [value, `Script=${value}`].map((each) => `\\p{${each.replaceAll(" ", "_")}}`)) {
    try {
      return new RegExp(spelling, "v").source;
    } catch {
      // Rust does not say whether a name is a category or a script.
    }
  }
  throw new SyntaxError("unknown Unicode class");
}

class Translator {
  private at = 0;
  private flags = new Set("u");

  constructor(private readonly pattern: string) {}

  private take(token: RegExp): RegExpExecArray | null {
    const match = matchAt(token, this.pattern, this.at);
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private hasMore(): boolean {
    if (this.flags.has("x")) while (this.take(/\s+|#.*/y));
    return this.at < this.pattern.length;
  }

  private range(from: number, to = from): string {
    let text = `${escaped(from)}-${escaped(to)}`;
    for (let point = from; this.flags.has("i") && point <= Math.min(to, from + MOST_FOLDED); point++) {
      const letter = String.fromCodePoint(point);
      for (const other of [letter.toLowerCase(), letter.toUpperCase()])
        if (other !== letter && other.length === letter.length) text += escaped(other.codePointAt(0)!);
    }
    return `[${text}]`;
  }

  /** One character as its number, or an escape that stands for a class. */
  private unit(): number | string {
    const code = this.take(/\\(?:[xuU]\{([\da-fA-F]{1,6})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y);
    if (code) return parseInt(code.slice(1).join(""), 16);
    const named = this.take(/\\(?:([pP])(?:\{([^}]*)\}|(\w))|([dswDSW]))/y);
    if (named) {
      const letter = named[1] ?? named[4]!;
      const classes = this.flags.has("u") ? CLASSES : ASCII_CLASSES;
      const set = named[1] ? property(named[2] ?? named[3]!) : classes[letter.toLowerCase()]!;
      return letter < "a" ? `[^${set}]` : set;
    }
    const plain = this.take(/\\([atnvfr])|\\([^A-Za-z\d])|([^\\])/uy);
    if (!plain) throw new SyntaxError("unknown escape");
    return plain[1] ? CONTROLS[plain[1]]! : (plain[2] ?? plain[3]!).codePointAt(0)!;
  }

  private member(): string {
    const posix = this.take(/\[:(\^?)([a-z]+):\]/y);
    if (posix) {
      const ranges = POSIX.get(posix[2]!)?.match(/../gs);
      if (!ranges) throw new SyntaxError("unknown ASCII class");
      return `[${posix[1]}${ranges.map((pair) => this.range(pair.charCodeAt(0), pair.charCodeAt(1))).join("")}]`;
    }
    if (this.take(/\[/y)) return this.set();
    const from = this.unit();
    if (typeof from === "string") return from;
    const to = this.take(/-(?![\]-]|$)/y) ? this.unit() : from;
    if (typeof to === "string") throw new SyntaxError("a range ends in a class");
    return this.range(from, to);
  }

  /** A class in brackets, from past its `[`. */
  private set(): string {
    const negation = this.take(/\^/y) ? "^" : "";
    let combine = (right: string): string => right;
    let members = this.take(/\]/y) ? this.range(0x5d) : "";
    while (this.hasMore()) {
      if (this.take(/\]/y)) return `[${negation}${combine(`[${members}]`)}]`;
      const operator = members === "" ? undefined : this.take(/&&|--|~~/y)?.[0];
      if (operator === undefined) {
        members += this.member();
        continue;
      }
      const left = combine(`[${members}]`);
      combine = (right) =>
        operator === "~~" ? `[[${left}--${right}][${right}--${left}]]` : `[${left}${operator}${right}]`;
      members = "";
    }
    throw new SyntaxError("unclosed character class");
  }

  private group(outer: Set<string>[]): string {
    const [, on = "", off = "", end] = this.take(/\?([imsxuUR]*)(?:-([imsxuUR]+))?([:)])/y) ?? [];
    if (end !== ")") outer.push(this.flags);
    this.flags = new Set([...this.flags, ...on].filter((flag) => !off.includes(flag)));
    if (end === undefined) this.take(/\?P?<[\w.[\]]+>/y);
    if (this.take(/\?<?[=!]/y)) throw new SyntaxError("look-around is not supported");
    return end === ")" ? "" : "(?:";
  }

  translate(): string {
    const outer: Set<string>[] = [];
    let text = "";
    while (this.hasMore()) {
      const mark = this.take(/[()[.^$|*+?]|\{\s*\d+\s*(?:,\s*\d*\s*)?\}|\\(?:b\{(?:start|end)\}|[AzbB<>])/y)?.[0];
      const isMultiline = this.flags.has("m");
      if (mark === undefined) {
        const unit = this.unit();
        text += typeof unit === "string" ? unit : this.range(unit);
      } else if (mark === "(") text += this.group(outer);
      else if (mark === "[") text += this.set();
      else if (mark === ".") text += this.flags.has("s") ? String.raw`[\s\S]` : String.raw`[^\n]`;
      else if (mark === "^" && isMultiline) text += String.raw`(?<![^\n])`;
      else if (mark === "$" && isMultiline) text += String.raw`(?![^\n])`;
      else text += mark.startsWith("\\") ? ANCHORS[mark.slice(1)] : mark.replace(/\s/g, "");
      if (mark === ")") this.flags = outer.pop() ?? this.flags;
    }
    return text;
  }
}

/** Throws where the pattern is not one. The last part of the error's text is the reason. */
export const compileRustRegex = (pattern: string): RegExp => new RegExp(new Translator(pattern).translate(), "v");
