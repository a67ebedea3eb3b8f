import type { Description, LintFile, Rule } from "../../src/lint/rule.js";
import { describeCharacter, isInvisible, isOddSpace } from "../../src/source/characters.js";
import { entryHeadOf } from "../../src/source/entry-head.js";
import { insert, remove, replace, type Span, spanAt } from "../../src/source/span.js";
import { characterAt, codePointAt } from "../../src/source/utf8.js";
import { hasFreeKeys, isFlat } from "../../src/syntax/dialect.js";
import type { Fault } from "../../src/syntax/fault.js";
import {
  headOf,
  helpWithoutQuotes,
  ON_ONE_LINE,
  quotesForShell,
  rewrite,
  unsafeFix,
  withCommentOut,
} from "../shared/describing.js";
import { describeForeignLine } from "../shared/foreign-lines.js";
import { inEveryDialect, specUrl } from "../shared/levels.js";

function describeGap(file: LintFile, gap: Span): Description {
  const written = headOf(file, gap).trim();
  const operator = file.dialect.spelling.operator.trim();
  const repair = () =>
    rewrite(`assign with \`${operator}\``, [
      replace(gap, file.dialect.spelling.operator),
      ...quotesForShell(file, gap.end),
    ]);
  if (written === "") {
    return {
      message: `there is no \`${operator}\` between this key and its value`,
      label: "a key and a value, with no operator",
      ...repair(),
    };
  }
  if (written.startsWith("\xef\xbc")) {
    const [character, code] = written.endsWith("\x9d") ? ["＝", "U+FF1D"] : ["：", "U+FF1A"];
    return {
      message: `\`${character}\` is not \`${operator}\``,
      label: `this line has a full-width sign (${code}), as an input method types it`,
      ...repair(),
    };
  }
  const label = written === ":" ? "written as in YAML" : `this line has no \`${operator}\``;
  return {
    message: `\`${written}\` does not assign in ${file.dialect.title}`,
    label,
    ...repair(),
  };
}

function describeInvisible(file: LintFile, line: Span): Description | undefined {
  const point = codePointAt(file.bytes, line.start);
  if (!isOddSpace(point) && !isInvisible(point)) return undefined;
  const first = characterAt(file.bytes, line.start);
  return {
    message:
      first.end === line.end
        ? "this line looks blank, but is not"
        : "this line starts with a character that cannot be seen",
    label: `it starts with ${describeCharacter(point)}`,
    help: "delete that character",
    fix: unsafeFix("delete the character", remove(first.start, first.end)),
  };
}

/** Where the operator most likely belongs, in a line that has none. */
function findGap(file: LintFile, line: Span, text: string): Span | undefined {
  const head = entryHeadOf(text);
  const afterKey =
    head && /^(?:[ \t]*:(?!\/\/)[ \t]*|[ \t]*\xef\xbc[\x9d\x9a][ \t]*|[ \t]+(?=\S))/.exec(text.slice(head.keyEnd));
  if (afterKey && !hasFreeKeys(file.dialect)) return spanAt(line.start + head.keyEnd, afterKey[0].length);
  const patterns = hasFreeKeys(file.dialect)
    ? [
        /^([^="]*[^="\s])([ \t]*(?:=|\xef\xbc[\x9d\x9a])[ \t]*)/,
        /^([^"]*[^"\s])([ \t]*)"/,
        /^(.*\S)([ \t]+)(?:-?\d[\d.]*|true|false|empty)$/i,
      ]
    : [/^(\S+?)([ \t]*\xef\xbc\x9d[ \t]*)/];
  for (const pattern of patterns) {
    const match = pattern.exec(text);
    if (match) return spanAt(line.start + match[1]!.length, match[2]!.length);
  }
  return undefined;
}

function describeLine(fault: Fault<"missing-operator">, file: LintFile): Description {
  const text = headOf(file, fault);
  const { dialect } = file;
  const { title, spelling } = dialect;
  const operator = file.dialect.spelling.operator.trim();
  const gap = fault.gap ?? (isFlat(dialect) ? findGap(file, fault, text) : undefined);
  if (gap && gap.end === fault.end && headOf(file, gap).includes(":")) {
    const help = `${title} has no nesting: delete the line and put its name before each key below, or write ${file.fixedLine([replace(gap, "=")])} for an empty value`;
    return { message: `\`:\` does not assign in ${title}`, label: "written as in YAML", help };
  }
  // Three words or more, with no sign of a key in the first, are more likely a sentence.
  const isProse =
    !hasFreeKeys(dialect) && !fault.gap && /^[A-Za-z][a-z]*(?: +[^\s:]+){2}/.test(text) && !text.startsWith("export ");
  if (gap && !isProse) return describeGap(file, gap);
  const comment = file.fixedLine([insert(fault.start, `${spelling.commentMarker} `)]);
  const empty = spelling.operator + spelling.emptyValue;
  const isKey = entryHeadOf(text)?.keyEnd === text.trimEnd().length;
  const entry = gap
    ? file.fixedLine([replace(gap, file.dialect.spelling.operator)])
    : isKey
      ? file.fixedLine([insert(fault.start + text.trimEnd().length, empty)])
      : undefined;
  return {
    message: `this line has no \`${operator}\``,
    label: isKey ? "a key with no value" : "neither an entry nor a comment",
    help: `write ${entry ?? `\`key${file.dialect.spelling.operator}value\``} for ${isKey ? "an empty value" : "an entry"}, or ${comment} for a comment`,
  };
}

const describeBlock = (block: Span, file: LintFile): Description => ({
  message: "this value runs over several lines without quotes",
  label: "from here on, each line is read by itself",
  labels: [{ start: block.start, end: file.source.lineAround(block.start).end, message: "the value starts here" }],
  help: helpWithoutQuotes(file) ? ON_ONE_LINE : "put the whole value in quotes, which may span lines",
});

export const missingOperator: Rule<Fault<"missing-operator">> = {
  code: "B.5",
  name: "missing-operator",
  subject: "missing-operator",
  url: specUrl("missing_operator_error"),
  summary: "A line is not blank or a comment, and has no operator.",
  explanation:
    "An entry needs `=` (in ECF, `:`) between its key and its value. Most such lines are written in another format: YAML's `key: value`, an INI `[section]`, a `//` comment, or the later lines of a value that was meant to go on. In dotenv a key alone is only a warning, because some loaders pass it through from the environment.",
  examples: { dialect: "kv", bad: "host: localhost\n", good: "host=localhost\n" },
  levels: inEveryDialect("error"),
  dotenvLinter: ["KeyWithoutValue"],
  isTolerated: (fault) => fault.cause === "bare-key",
  describe(fault, file) {
    if (fault.block) return describeBlock(fault.block, file);
    const foreign = fault.gap ? undefined : (describeForeignLine(file, fault) ?? describeInvisible(file, fault));
    if (foreign || fault.cause !== "bare-key") return withCommentOut(fault, file, foreign ?? describeLine(fault, file));
    const lead = /^export\s/.test(headOf(file, fault)) ? "delete the line if the key is set above; " : "";
    return {
      message: `${file.quote(fault)} has no \`=\``,
      label: "a key with no value",
      help: `${lead}for an empty value write ${file.fixedLine([insert(fault.end, "=")])}`,
    };
  },
};
