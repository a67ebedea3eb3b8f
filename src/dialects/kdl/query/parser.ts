import { alternatives, suggest } from "../../../diagnostic/suggest.js";
import { APOSTROPHE, bomLength, find, startsWith } from "../../../source/bytes.js";
import { type Span, spanAt } from "../../../source/span.js";
import { byteString, characterAt, decode, toBytes } from "../../../source/utf8.js";
import type { Fault } from "../../../syntax/fault.js";
import { createItem } from "../../../syntax/item.js";
import type { Scalar } from "../../../syntax/value.js";
import { endOfWord } from "../characters.js";
import { KdlOperands } from "../operands.js";
import { escapeText } from "../respelling.js";
import { KdlScanner } from "../scanner.js";
import { isNumber, kdlValue, startsLikeNumber } from "../values.js";
import { type Mending, Mistake } from "./mistake.js";
import { COMBINATORS, type Matcher, OPERATORS, type Selector, type Step } from "./select.js";

type Read = Matcher["read"];

const NAME: Read = ({ name }) => [name];
const TAG: Read = ({ type }) => [type];
const property =
  (key: string): Read =>
  ({ properties }) => [Object.hasOwn(properties, key) ? properties[key] : undefined];

const PLAIN_ACCESSORS = new Map<string, Read>([
  ["name", NAME],
  ["tag", TAG],
  ["values", (node) => node.arguments],
  ["props", (node) => Object.values(node.properties)],
]);
const ACCESSORS = ["val", "prop", ...PLAIN_ACCESSORS.keys()];
const JOINERS: readonly string[] = [...COMBINATORS, "||"];

const equal = (read: Read, operand: string): Matcher => ({ read, comparison: { operator: "=", operand } });

/** The grammar of QUERY-SPEC.md. Its strings, numbers, keywords and white space are those of KDL v2. */
class QueryParser {
  private readonly bytes: Uint8Array;
  private readonly scanner: KdlScanner;
  private readonly operands: KdlOperands;
  /** A name is being read, for which no keyword can stand. */
  private wantsText = false;

  constructor(text: string) {
    this.bytes = toBytes(text);
    this.scanner = new KdlScanner(this.bytes, bomLength(this.bytes), true, {
      pair() {},
      fault: (fault) => this.failOn(fault),
    });
    this.operands = new KdlOperands(this.scanner, () => true);
  }

  private fail(span: Span, message: string, label: string, help: string | Mending): never {
    throw new Mistake(span, message, label, help);
  }

  private failOn(fault: Fault): never {
    const cause = "cause" in fault ? fault.cause : undefined;
    const word = decode(this.bytes, fault.start, fault.end);
    if (cause === "keyword") {
      const mending = this.wantsText
        ? this.mended(fault, `"${word}"`, "put the name in double quotes")
        : this.mended(fault, `#${word}`, "add a `#`, or put text in double quotes", `for the keyword \`#${word}\``);
      this.fail(
        fault,
        this.wantsText ? "a keyword cannot be a name" : "a keyword needs a `#` in a query",
        "as in KDL v1",
        mending,
      );
    }
    if (cause === "raw-string") {
      const raw = word.startsWith('r"') ? `#${word.slice(1)}#` : word.slice(1);
      this.fail(
        fault,
        "this raw string is not KQL",
        "as in KDL v1",
        this.mended(fault, raw, "start it with `#`, and no `r`"),
      );
    }
    if (cause === "number")
      this.fail(
        fault,
        "this is not a number",
        "it starts like one",
        this.mended(fault, `"${word}"`, "put text in double quotes", "for text in quotes"),
      );
    if (fault.kind === "invalid-escape")
      this.fail(fault, "there is no such escape", "unknown to KDL", "double a backslash that is meant as one");
    if ("closer" in fault) this.fail(fault, "this is never closed", "opened here", `add \`${fault.closer}\``);
    this.fail(fault, "a query cannot hold this", "not valid in KDL v2", "put text in double quotes, with escapes");
  }

  /** The word or the character at the position. */
  private get next(): Span {
    const { at } = this.scanner;
    const end = endOfWord(this.bytes, at, true);
    return end > at ? { start: at, end } : characterAt(this.bytes, at);
  }

  private get nextText(): string {
    return decode(this.bytes, this.next.start, this.next.end);
  }

  private get isAtEnd(): boolean {
    return this.scanner.at >= this.bytes.length;
  }

  private expected(what: string, help: string): never {
    this.fail(this.next, `the query needs ${what} here`, this.isAtEnd ? "it ends here" : "found this instead", help);
  }

  private sees(text: string): boolean {
    return startsWith(this.bytes, this.scanner.at, text);
  }

  private take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.scanner.at += text.length;
    return true;
  }

  private skipSpace(): boolean {
    const { at } = this.scanner;
    do this.scanner.skipNodeSpace();
    while (this.take("\n") || this.take("\r"));
    return this.scanner.at > at;
  }

  private close(closer: string): void {
    this.skipSpace();
    if (!this.take(closer))
      this.expected(`\`${closer}\``, `add \`${closer}\`, and put text with spaces in double quotes`);
  }

  /** The whole query with one change. */
  private mended({ start, end }: Span, text: string, advice: string, purpose?: string): Mending {
    return { query: (decode(this.bytes, 0, start) + text + decode(this.bytes, end)).trim(), advice, purpose };
  }

  private readValue(what: string, help: string): Scalar {
    const { bytes, scanner } = this;
    const start = scanner.at;
    const raw = this.sees("r") && /^r(#*)".*?"\1/s.exec(byteString(bytes, start, start + 1000));
    if (raw) this.failOn({ kind: "invalid-value", ...spanAt(start, raw[0].length), cause: "raw-string" });
    const operand = this.isAtEnd ? "none" : this.operands.read();
    if (operand === "unclosed") this.fail(spanAt(start, 1), "this string is never closed", "opened here", 'add `"`');
    if (operand === "none") this.expected(what, help);
    const span = { start, end: scanner.at };
    // The operands leave a word that `]` follows to their caller.
    if (startsLikeNumber(bytes, start, true) && !isNumber(bytes, start, span.end))
      this.failOn({ kind: "invalid-value", ...span, cause: "number" });
    if (operand === "literal" && /^-?[a-z]/.test(byteString(bytes, start, start + 2)))
      this.failOn({ kind: "invalid-value", ...span, cause: "keyword" });
    if (operand === "word" && startsWith(bytes, start, "'")) {
      const end = find(bytes, APOSTROPHE, start + 1, bytes.length);
      const advice = "use double quotes";
      const text = `"${escapeText(decode(bytes, start + 1, end))}"`;
      const mending = end < bytes.length ? this.mended({ start, end: end + 1 }, text, advice) : advice;
      this.fail(spanAt(start, 1), "single quotes make no string in a query", "part of a bare word", mending);
    }
    return kdlValue(bytes, { ...createItem(), valueStart: start, valueEnd: span.end }, true);
  }

  private readString(what: string, help: string): string {
    const start = this.scanner.at;
    this.wantsText = true;
    const value = this.readValue(what, help);
    this.wantsText = false;
    if (typeof value === "string") return value;
    const span = { start, end: this.scanner.at };
    const quoted = this.mended(span, `"${decode(this.bytes, start, span.end)}"`, "put a name in double quotes");
    this.fail(span, `this cannot be ${what}`, "a number or a keyword", quoted);
  }

  /** Reads on from a `(`. */
  private readType(): string {
    this.skipSpace();
    const type = this.readString("a type's name", "write it as in `(date)`");
    this.close(")");
    return type;
  }

  private readAccessor(): Read {
    const { start, end } = this.next;
    if (/^\d+$/.test(this.nextText)) {
      const mending = this.mended(this.next, `val(${this.nextText})`, "put the index in `val()`", "for an argument");
      this.fail(this.next, "a number alone is no accessor", "an index", mending);
    }
    if (!startsWith(this.bytes, end, "(") || end === start)
      return property(this.readString("an accessor", "name a property or an argument, as in `[name]` or `[val(0)]`"));
    const name = this.nextText;
    if (!ACCESSORS.includes(name))
      this.fail({ start, end }, "there is no such accessor", "unknown to KQL", suggest(name, ACCESSORS));
    this.scanner.at = end + 1;
    this.skipSpace();
    let read = PLAIN_ACCESSORS.get(name);
    if (name === "prop") read = property(this.readString("a property's name", "write it as in `[prop(name)]`"));
    if (!read) {
      const help = "count the arguments from 0, as in `[val(1)]`";
      if (!this.sees(")") && !/^\+?\d[\d_]*$/.test(this.nextText)) this.expected("an index", help);
      const index = this.sees(")") ? 0 : Number(this.readValue("an index", help));
      read = (node) => [node.arguments[index]];
    }
    this.close(")");
    return read;
  }

  /** Reads on from a `[`. An empty pair matches any node. */
  private readMatcher(): Matcher {
    const { scanner } = this;
    this.skipSpace();
    if (this.take("]")) return { read: NAME };
    const read = this.readAccessor();
    const isSpaced = this.skipSpace();
    if (this.take("]")) return { read };
    // A bare name takes in the first half of an operator that follows it at once.
    if (!isSpaced && this.sees("=") && /[!<>^$*]/.test(byteString(this.bytes, scanner.at - 1, scanner.at)))
      scanner.at--;
    const start = scanner.at;
    const operator = OPERATORS.find((each) => this.take(each));
    if (!operator) this.expected("`]` or an operator", `add \`]\`, or compare with ${alternatives(OPERATORS)}`);
    const end = scanner.at;
    if (this.sees("="))
      this.fail(
        { start, end: end + 1 },
        "there is no such operator",
        "unknown to KQL",
        this.mended({ start, end: end + 1 }, operator, `compare with \`${operator}\``),
      );
    const isFollowed = this.skipSpace() || this.isAtEnd || this.sees("]");
    if (!isSpaced || !isFollowed) {
      const help = this.mended({ start, end: scanner.at }, `${isSpaced ? "" : " "}${operator} `, "add the spaces");
      this.fail({ start, end }, "an operator needs a space on each side", "this one lacks it", help);
    }
    const operand = this.take("(")
      ? { type: this.readType() }
      : this.readValue("a value", "give a string, a number, a keyword or a `(type)`");
    this.close("]");
    return { read, comparison: { operator, operand } };
  }

  private readMatchers(): Matcher[] {
    const help = "write a node's name, a `(type)`, or `[]` for any node";
    if (this.sees("top(")) {
      const advice = "move it to the start, or to right after `||`";
      this.fail(spanAt(this.scanner.at, 3), "`top()` can only start a selector", "no node is above the top", advice);
    }
    if (JOINERS.includes(this.nextText)) this.expected("a node", help);
    const matchers: Matcher[] = [];
    if (this.take("(")) {
      this.skipSpace();
      matchers.push(this.take(")") ? { read: TAG } : equal(TAG, this.readType()));
    }
    const hasName = matchers.length === 0 ? !this.sees("[") : this.startsString();
    if (hasName) matchers.push(equal(NAME, this.readString("a node", help)));
    while (this.take("[")) matchers.push(this.readMatcher());
    return matchers;
  }

  private startsString(): boolean {
    const { at } = this.scanner;
    return this.sees('"') || this.sees("#") || endOfWord(this.bytes, at, true) > at;
  }

  /** Reads what joins two filters, with its spaces. At the end of the query there is none. */
  private readJoiner(): string | undefined {
    const { scanner } = this;
    const from = scanner.at;
    const isSpaced = this.skipSpace();
    if (this.isAtEnd) return undefined;
    const start = scanner.at;
    const joiner = [...JOINERS, "~", ",", "=>"].find((each) => this.take(each));
    const span = { start, end: scanner.at };
    if (joiner === undefined) {
      if (!isSpaced || !(this.startsString() || this.sees("[") || this.sees("(")))
        this.expected("an operator", `join filters with ${alternatives(JOINERS)}; an accessor goes in \`[...]\``);
      if (startsWith(this.bytes, from - 1, ","))
        this.fail(
          spanAt(from - 1, 1),
          "a comma does not join selectors",
          "as in CSS",
          this.mended({ start: from - 1, end: start }, " || ", "join them with `||`"),
        );
      const help = this.mended({ start: from, end: start }, " >> ", "join them with `>>`", "for a descendant");
      this.fail({ start: from, end: start }, "a space alone does not join two filters", "as in KQL 1.0", help);
    }
    const isFollowed = this.skipSpace() || this.isAtEnd;
    const instead = (text: string, purpose?: string): Mending =>
      this.mended({ start: from, end: scanner.at }, ` ${text} `, `use \`${text}\` between spaces`, purpose);
    if (joiner === "~")
      this.fail(span, "`~` is no longer an operator", "as in KQL 1.0", instead("++", "for a later sibling"));
    if (joiner === ",") this.fail(span, "a comma does not join selectors", "as in CSS", instead("||"));
    if (joiner === "=>")
      this.fail(
        span,
        "`=>` is no longer an operator",
        "as in KQL 1.0",
        this.mended({ start: from, end: this.bytes.length }, "", "leave out the rest"),
      );
    if (!isSpaced || !isFollowed)
      this.fail(span, "an operator needs a space on each side", "this one lacks it", instead(joiner));
    return joiner;
  }

  parse(): Selector[] {
    const selectors: Selector[] = [];
    this.skipSpace();
    for (let joiner: string | undefined = "||"; joiner !== undefined;) {
      const steps: Step[] = [];
      if (this.take("top(")) this.close(")");
      else steps.push({ combinator: ">>", matchers: this.readMatchers() });
      while ((joiner = this.readJoiner()) !== undefined && joiner !== "||")
        steps.push({ combinator: joiner as Step["combinator"], matchers: this.readMatchers() });
      selectors.push(steps.length > 0 ? steps : [{ combinator: ">", matchers: [] }]);
    }
    return selectors;
  }
}

/** Throws a `Mistake`. */
export const readSelectors = (text: string): Selector[] => new QueryParser(text).parse();
