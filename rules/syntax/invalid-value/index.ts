import type { Description, LintFile, Rule } from "../../../src/lint/rule.js";
import { skipBlanks } from "../../../src/source/bytes.js";
import { type ByteEdit, insert, remove, replace, type Span, spanAt } from "../../../src/source/span.js";
import type { Fault } from "../../../src/syntax/fault.js";
import { headOf, helpOf, leadIn, rewrite, withCommentOut } from "../../shared/describing.js";
import { withVersionDoubt } from "../../shared/versions.js";

const LONGEST = 2000;

/** Help that puts a value in quotes. A value with quotes or backslashes of its own gets no guess. */
function quoted(value: Span, file: LintFile, reason?: string): Pick<Description, "help" | "fix"> {
  const { family, kdlVersion } = file.dialect;
  const text = headOf(file, value, LONGEST);
  if (text.length === LONGEST || (text.includes('"') && family !== "ecf") || text.includes("`")) {
    return { help: `${leadIn(reason)}put the text in double quotes` };
  }
  const isRaw = text.includes("\\") && family !== "ecf";
  const [open, close] = !isRaw
    ? ['"', '"']
    : family === "kevs"
      ? ["`", "`"]
      : kdlVersion === 1
        ? ['r"', '"']
        : ['#"', '"#'];
  return rewrite("put the value in quotes", [insert(value.start, open), insert(value.end, close)], reason);
}

function describeNumber(value: Span, file: LintFile): Description {
  const text = headOf(file, value);
  const { family, title } = file.dialect;
  const message = `${file.quote(value)} is not a number in ${title}`;
  const respell = (label: string, edit: ByteEdit): Description => ({
    message,
    label,
    ...rewrite("respell the number", [edit]),
  });
  if (family === "kevs" && /^[+-]?\d*\.\d*(?:e[+-]?\d+)?$|^[+-]?\d+e[+-]?\d+$/i.test(text)) {
    const help = helpOf(quoted(value, file, "scale it to an integer, or keep it as a string"), file);
    return { message: "KEVS has no floats", label: "a number with a fraction or an exponent", help };
  }
  const zeros = family === "kevs" ? /^([+-]?)(0+)\d+$/.exec(text) : null;
  if (zeros) {
    const start = value.start + zeros[1]!.length;
    const decimal = file.quote(value, [remove(start, start + zeros[2]!.length)]);
    return {
      message,
      label: "a leading zero",
      help: `write ${decimal}, or ${file.quote(value, [insert(start + 1, "o")])} for octal`,
    };
  }
  if (family !== "kdl" && /^[+-]?[1-9]\d*(?:_\d+)+$/.test(text)) {
    const edits = Array.from(text.matchAll(/_/g), ({ index }) => replace(spanAt(value.start + index, 1), ""));
    return { message, label: "digits take no separators", ...rewrite("respell the number", edits) };
  }
  if (family !== "kevs") {
    if (/^[+-]?\d+\.(?:e[+-]?\d+)?$/i.test(text))
      return respell("a digit must follow the point", insert(value.start + text.indexOf(".") + 1, "0"));
    if (/^[+-]?\.\d+$/.test(text))
      return respell("a digit must come before the point", insert(value.start + text.indexOf("."), "0"));
    if (family === "ecf" && /^\+\d+(?:\.\d+)?$/.test(text))
      return respell("a number takes no `+`", remove(value.start, value.start + 1));
  }
  return { message, label: "it starts like one", ...quoted(value, file, "if it is text,") };
}

function describeKeyword(value: Span, file: LintFile): Description {
  const { family, kdlVersion, title } = file.dialect;
  const text = headOf(file, value);
  const message = `${file.quote(value)} is not a value in ${title}`;
  if (kdlVersion === 1 && /inf|nan/.test(text))
    return { message, label: "only KDL v2 has this number", ...quoted(value, file) };
  const edit =
    family === "kevs"
      ? replace(value, text.toLowerCase())
      : kdlVersion === 2
        ? insert(value.start, "#")
        : remove(value.start, value.start + 1);
  const label =
    family === "kevs"
      ? "booleans are in small letters"
      : kdlVersion === 2
        ? "in v2 a keyword starts with `#`"
        : "this is the spelling of v2";
  return { message, label, ...rewrite("respell the keyword", [edit]) };
}

function describeRawString(value: Span, file: LintFile): Description {
  const { kdlVersion, title } = file.dialect;
  const message = `this is not how ${title} writes a raw string`;
  if (kdlVersion === 1)
    return { message, label: "the form of v2", ...rewrite("put `r` before it", [insert(value.start, "r")]) };
  const text = headOf(file, value, Infinity);
  const description = { message, label: "the form of v1" };
  if (/[\n\r]|^r#*"""/.test(text))
    return { ...description, help: 'write it between `#"""` and `"""#`, each on its own line' };
  const prefix = spanAt(value.start, 1);
  const edits = text.startsWith("r#") ? [replace(prefix, "")] : [replace(prefix, "#"), insert(value.end, "#")];
  return { ...description, ...rewrite("use the raw string of v2", edits) };
}

function describeQuotes(value: Span, file: LintFile): Description {
  const match = /^('|`|\xe2\x80[\x98\x9c\x9e])[^"\\]*?('|`|\xe2\x80[\x99\x9c\x9d])$/.exec(headOf(file, value, LONGEST));
  if (!match) return describeUnquoted(value, file);
  const edits = [
    replace(spanAt(value.start, match[1]!.length), '"'),
    replace({ start: value.end - match[2]!.length, end: value.end }, '"'),
  ];
  return {
    message: `these quotes do not make a string in ${file.dialect.title}`,
    label: match[1]!.length > 1 ? "curly quotes, as a word processor types them" : "not double quotes",
    ...rewrite("use double quotes", edits),
  };
}

function describeUnquoted(value: Span, file: LintFile): Description {
  const { family, kdlVersion, title } = file.dialect;
  const text = headOf(file, value);
  const label =
    kdlVersion && /[/\\]/.test(text)
      ? "a path without quotes"
      : kdlVersion === 2
        ? "a bare word cannot hold this punctuation"
        : "text without quotes";
  const message = `${file.quote(value)} is not a value in ${title}`;
  if (family === "ecf" && /^(?:null|nil|none)$/i.test(text))
    return { message, label: "ECF calls this `empty`", ...rewrite("write `empty`", [replace(value, "empty")]) };
  if (family === "ecf" && /^(?:-?[\d.]+|true|false|empty)[;,]$/i.test(text)) {
    return {
      message,
      label: "nothing follows a value",
      ...rewrite("delete the last character", [remove(value.end - 1, value.end)]),
    };
  }
  if (kdlVersion === 2 && /^#(?:true|false|null)$/i.test(text)) {
    return {
      message,
      label: "keywords are in small letters",
      ...rewrite("respell the keyword", [replace(value, text.toLowerCase())]),
    };
  }
  if (kdlVersion && /^#(?![\da-f]{3,8}$)/i.test(text)) {
    const comment = file.fixedLine([replace(spanAt(value.start, 1), "// ")]);
    return {
      message,
      label: "`#` starts neither text nor a comment",
      help: `${helpOf(quoted(value, file, "if it is text,"), file)}, or ${comment} for a comment`,
    };
  }
  const isBoolean = kdlVersion !== 2 && /^(?:yes|no|on|off|true|false)$/i.test(text);
  return {
    message: `${file.quote(value)} needs quotes in ${title}`,
    label,
    ...quoted(value, file, isBoolean ? "a boolean is `true` or `false`; for text," : undefined),
  };
}

function describe(fault: Fault<"invalid-value">, file: LintFile): Description {
  switch (fault.cause) {
    case "missing": {
      const empty = file.dialect.family === "ecf" ? " empty" : file.dialect.family === "kevs" ? ' ""' : '""';
      const end = file.dialect.family === "kdl" ? fault.start : skipBlanks(file.bytes, fault.start, file.bytes.length);
      const repair = rewrite("leave the value empty", [{ start: fault.start, end, text: empty }], "add one; for none,");
      return {
        message: "this key has no value",
        label: "a value belongs here",
        ...(fault.lines ? repair : { help: helpOf(repair, file) }),
      };
    }
    case "range":
      return {
        message: "this integer does not fit in 64 bits",
        label: "outside -9223372036854775808 to 9223372036854775807",
        help: helpOf(quoted(fault, file, "use a smaller number, or keep it as a string"), file),
      };
    case "name":
      return {
        message: `${file.quote(fault)} cannot be a name`,
        label: "this is a number or a keyword",
        help: helpOf(quoted(fault, file), file),
      };
    case "number":
      return describeNumber(fault, file);
    case "keyword":
      return describeKeyword(fault, file);
    case "raw-string":
      return describeRawString(fault, file);
    case "quotes":
      return describeQuotes(fault, file);
    case "unquoted":
      return describeUnquoted(fault, file);
  }
}

export const invalidValue: Rule<Fault<"invalid-value">> = {
  code: "S.3",
  name: "invalid-value",
  summary: "A value is missing, or is of no type that the format has.",
  explanation:
    'ECF, KEVS and KDL have typed values, so text needs quotes and a number must be spelled the format\'s way. KEVS has no floats, and its integers have 64 bits. KDL v1 writes `true` and `r"raw"` where v2 writes `#true` and `#"raw"#`.',
  examples: { dialect: "kdl2", bad: "window resizable=true\n", good: "window resizable=#true\n" },
  levels: { ecf: "error", kevs: "error", kdl: "error" },
  fixes: "unsafe",
  describe: (fault, file) => withCommentOut(fault, file, withVersionDoubt(fault, file, describe(fault, file))),
};
