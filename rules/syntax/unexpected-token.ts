import type { Description, LintFile, Rule } from "../../src/lint/rule.js";
import { EQUALS, trimBlanks } from "../../src/source/bytes.js";
import { NEXT_ASSIGNMENT } from "../../src/source/entry-head.js";
import { insert, remove, replace, type Span, spanAt } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, helpWithoutQuotes, rewrite, withCommentOut } from "../shared/describing.js";
import { describeConflictMarker, describeForeignComment } from "../shared/foreign-lines.js";

type Unexpected = Fault<"unexpected-token">;

const describeTripleQuotes = (opener: Span, closer: Span, file: LintFile): Description => ({
  message: `${file.dialect.title} has no triple quotes`,
  label: "this is an empty value and a stray quote",
  labels: [{ ...closer, message: "the value was meant to end here" }],
  help:
    helpWithoutQuotes(file) ??
    `put one ${headOf(file, opener, 1)} before the text and one after it, since quotes may span lines`,
});

function describeAfterString(fault: Unexpected, file: LintFile): Description {
  const { other = fault } = fault;
  if (other.start > fault.start) return describeTripleQuotes(fault, other, file);
  const text = headOf(file, fault);
  const quote = headOf(file, other);
  const description = {
    message: "there is text after the closing quote",
    label: "this is outside the quotes",
    labels: [{ ...other, message: "the string opens here" }],
  };
  if (/^[;,]$/.test(text)) return { ...description, ...rewrite(`delete \`${text}\``, [replace(fault, "")]) };
  const closer = trimBlanks(file.bytes, other.end, fault.start) - 1;
  const isEntry = headOf(file, { start: closer, end: fault.end }).search(NEXT_ASSIGNMENT) === 0;
  if (file.dialect.loaders && isEntry) {
    return {
      message: "dotenv takes one entry to a line",
      label: "a second entry, which loaders drop or take for part of the first",
      help: "put each entry on a line of its own, with no `;` or `,` after it",
    };
  }
  const hasInnerQuote = headOf(file, fault, Infinity).includes(quote);
  const isExpanded = /\$[({]/.test(headOf(file, { start: other.start, end: fault.start }));
  const otherKind = isExpanded
    ? "loaders do not nest quotes, so remove the inner ones"
    : `the value holds a ${quote}, so put it in ${quote === '"' ? "single" : "double"} quotes`;
  const forInnerQuote = file.dialect.spelling.rawQuotes ? 'write `\\"` for a quote inside a string' : otherKind;
  const inner = headOf(file, { start: other.end, end: fault.end }, 4000);
  const swapped = quote === '"' ? "'" : '"';
  const isOneValue =
    other.end + inner.length === fault.end &&
    inner.endsWith(quote) &&
    !/\n|\\|\$/.test(inner) &&
    !inner.includes(swapped);
  if (file.dialect.loaders && isOneValue && !NEXT_ASSIGNMENT.test(inner)) {
    const edits = [replace(other, swapped), replace(spanAt(fault.end - 1, 1), swapped)];
    return {
      ...description,
      ...rewrite("use the other kind of quote", edits, `the value holds a ${quote}`),
    };
  }
  const advice = hasInnerQuote ? forInnerQuote : "move the text inside the quotes, or delete it";
  return { ...description, help: advice };
}

function describeStray(fault: Unexpected, file: LintFile): Description {
  const text = headOf(file, fault);
  const message = `${file.quote(fault)} has no meaning here`;
  if (text.startsWith("["))
    return {
      message: "KDL has no lists in brackets",
      label: "a list, as in JSON",
      help: "give the values as arguments, with spaces between: `ports 80 443`",
    };
  const label =
    text === "="
      ? "a node's name takes no `=`"
      : text === "," && file.dialect.shape === "nodes"
        ? "spaces alone separate values"
        : "nothing before it needs this";
  const isBetweenWords = /^\S.\S$/.test(headOf(file, { start: fault.start - 1, end: fault.end + 1 })) && text !== ";";
  const end =
    text === "=" && /^ = $/.test(headOf(file, { start: fault.start - 1, end: fault.end + 1 }))
      ? fault.end + 1
      : fault.end;
  return {
    message,
    label,
    ...rewrite("delete it", [{ start: fault.start, end, text: isBetweenWords ? " " : "" }]),
  };
}

function describeStrayCloser(fault: Unexpected, file: LintFile): Description {
  const opener = headOf(file, fault) === "]" ? "[" : "{";
  const description = { message: `this ${file.quote(fault)} closes nothing`, label: `no \`${opener}\` is open for it` };
  const { other } = fault;
  if (!other) return { ...description, help: `delete it, or add the \`${opener}\` that it belongs to` };
  const isAtLineEnd = other.start >= file.source.lineAround(other.start).end - 1;
  return {
    ...description,
    labels: [{ ...other, message: "the block seems to start here" }],
    help: `write ${file.fixedLine([insert(other.start, isAtLineEnd ? " {" : "{ ")])}`,
  };
}

function describe(fault: Unexpected, file: LintFile): Description {
  const { other, expected = "" } = fault;
  switch (fault.cause) {
    case "after-string":
      return describeAfterString(fault, file);
    case "inline-comment":
      return {
        message: "a comment cannot follow a value in ECF",
        label: "this is read as part of the value",
        help: "move the comment to a line of its own",
      };
    case "foreign-comment":
      return describeForeignComment(file, fault) ?? describeStray(fault, file);
    case "stray":
      return describeConflictMarker(headOf(file, fault)) ?? describeStray(fault, file);
    case "stray-closer":
      return describeStrayCloser(fault, file);
    case "no-opener":
      return fault.start < fault.end
        ? {
            message: "a list holds values, not keys",
            label: "a key",
            help: "use `{` and `}` for a table, in place of the brackets or inside them",
          }
        : {
            message: `this ${expected === "{" ? "table" : "list"} has no opening \`${expected}\``,
            label: "it seems to start here",
            help: `write ${file.fixedLine([insert(fault.start, file.bytes[fault.start - 1] === EQUALS ? ` ${expected}` : expected)])}`,
          };
    case "wrong-closer":
      return {
        message: `this block ends in ${file.quote(fault)}, not \`${expected}\``,
        label: "the wrong kind of bracket",
        labels: other ? [{ ...other, message: "the block opens here" }] : [],
        ...rewrite(`close it with \`${expected}\``, [replace(fault, expected)]),
      };
    case "no-space":
      return {
        message: "there is no space between these two parts",
        label: "this follows at once",
        help: /^[^"=]+"/.test(headOf(file, fault))
          ? 'write `\\"` for a quote inside a string'
          : `write ${file.fixedLine([insert(fault.start, " ")])}`,
      };
    case "no-name":
      return file.dialect.shape === "tables"
        ? {
            message: "this block has no key",
            label: "a key and `=` belong before it",
            help: "write `name = ` before it, or delete the outer brackets",
          }
        : {
            message: "this block belongs to no node",
            label: "a block starts on its node's line",
            help: "move the `{` to the end of the line above, or put a name before it",
          };
    case "space": {
      const after = /^=[ \t]+/.exec(headOf(file, { start: fault.end, end: file.bytes.length }))?.[0].length;
      const edits = [remove(fault.start, fault.end), ...(after ? [remove(fault.end + 1, fault.end + after)] : [])];
      return { message: "KDL v1 allows no space here", label: "only v2 does", help: `write ${file.fixedLine(edits)}` };
    }
    case "annotation":
      return {
        message: "this is not a type annotation that can stand here",
        label: "parentheses mark a type",
        help: "put one name in the parentheses, right before a value or a node's name: `size=(u8)1`; other text with parentheses needs quotes",
      };
    case "slashdash":
      return {
        message: "this `/-` comments out nothing",
        label: "no whole node, entry or block follows",
        help: "delete it, or move it before the name of what it should comment out",
      };
    case "second-block":
      return {
        message: "this node has a block already",
        label: "a second block",
        help: "merge the two blocks, or put a node's name before this one",
      };
    case "line-break":
      return {
        message: "a value must start on the line of its key",
        label: "the KEVS parser expects the value here",
        labels: other ? [{ ...other, message: "it starts here" }] : [],
        help: "join the two lines",
      };
    case "language":
      return {
        message: `this file is ${expected}, not ${file.dialect.title}`,
        label: `written as in ${expected}`,
        help: 'in KDL a node is a name with its values, and its children go in braces: `tab name="edit" { pane; }`',
      };
    case "continuation":
      return {
        message: "this backslash does not end its line",
        label: "only a comment may follow it",
        help: "delete it, or break the line after it",
      };
  }
}

export const unexpectedToken: Rule<Unexpected> = {
  code: "S.6",
  name: "unexpected-token",
  subject: "unexpected-token",
  summary: "Something stands where the format has no place for it.",
  explanation:
    "This covers text after a closing quote, a comment in another format's syntax, a bracket that closes nothing or has lost its opener, and stray punctuation. The message names which one it is.",
  examples: { dialect: "dotenv", bad: "MOTTO='it's fine'\n", good: 'MOTTO="it\'s fine"\n' },
  levels: { dotenv: "error", ecf: "error", kevs: "error", kdl: "error" },
  describe: (fault, file) => withCommentOut(fault, file, describe(fault, file)),
};
