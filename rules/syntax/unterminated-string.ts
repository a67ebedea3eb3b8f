import type { Description, LintFile, Rule } from "../../src/lint/rule.js";
import { APOSTROPHE, BACKSLASH } from "../../src/source/bytes.js";
import { insert, replace, spanAt } from "../../src/source/span.js";
import type { Fault } from "../../src/syntax/fault.js";
import { headOf, helpOf, rewrite, withCommentOut } from "../shared/describing.js";

type Unterminated = Fault<"unterminated-string">;

/** In double quotes the other backslashes would be escapes. Some loaders read a last one on to any later `'`. */
function inSingleQuotes({ start, at = 0 }: Unterminated, file: LintFile): string {
  if (/'/.test(headOf(file, { start: start + 1, end: at }, Infinity))) return "remove the final backslash";
  const keepsBackslash = file.bytes[start] !== APOSTROPHE && !file.bytes.includes(APOSTROPHE, at);
  let end = at - 1;
  while (!keepsBackslash && file.bytes[end - 1] === BACKSLASH) end--;
  const line = file.fixedLine([
    replace(spanAt(start, 1), "'"),
    { start: keepsBackslash ? at : end, end: at + 1, text: "'" },
  ]);
  return keepsBackslash ? `use single quotes: write ${line}` : `leave out the final backslash: write ${line}`;
}

function describeBackslash(fault: Unterminated, file: LintFile): Description {
  const { cause, at = 0 } = fault;
  const labels = [{ ...spanAt(at - 1, 2), message: "the backslash makes this quote part of the text" }];
  if (cause === "fragile-backslash") {
    return {
      message: "this value ends in a backslash, which loaders read differently",
      label: "the value starts here",
      labels: [{ ...labels[0]!, message: "this may be taken for an escaped quote" }],
      help: "the keys up to the next quote in the file are then lost; remove the quotes, or the final backslash",
    };
  }
  const description = {
    message: "this string is never closed, because it ends in a backslash",
    label: "it opens here",
    labels,
  };
  if (file.dialect.loaders)
    return {
      ...description,
      help: `a loader or a shell may read on into the next lines; ${inSingleQuotes(fault, file)}`,
    };
  // In a Windows path the others are meant as backslashes too.
  const text = headOf(file, { start: fault.end, end: at }, 2000);
  const lone = [...text.matchAll(/\\+/g)].filter(([run]) => run.length % 2 === 1);
  const doubled = /^[A-Za-z]:\\|^\.{1,2}\\/.test(text) ? lone.map(({ index }) => fault.end + index) : [at];
  const edits = doubled.map((offset) => insert(offset, "\\"));
  return {
    ...description,
    ...rewrite("double the backslash", edits, "a backslash escapes the quote unless it is doubled"),
  };
}

function describeLostCloser(fault: Unterminated, file: LintFile): Description {
  const { at, closer } = fault;
  const description = { message: "this string is never closed", label: "it opens here" };
  if (at === undefined) return { ...description, help: `add \`${closer}\` where it ends` };
  const labels = [{ ...spanAt(at), message: "it seems to end here" }];
  if (closer.length > 1) return { ...description, labels, help: `close it with \`${closer}\` on a line of its own` };
  if (fault.isOpenEnded) {
    const isSpilled = file.source.lineAt(at) > file.source.lineAt(fault.start);
    const doubt = isSpilled ? "the lines after it may be part of it" : "a quote further on may be meant to close it";
    return {
      ...description,
      labels: isSpilled ? labels : [],
      help: `add \`${closer}\` where the value ends; if the value holds that quote itself, use the other kind (no fix is offered, since ${doubt})`,
    };
  }
  if (file.source.lineAt(at) > file.source.lineAt(fault.start)) {
    const repair = rewrite("close the string", [insert(at, closer)]);
    // A backtick between the two places would close the string early.
    return { ...description, labels, ...(closer === "`" ? { help: helpOf(repair, file) } : repair) };
  }
  const text = headOf(file, { start: fault.end, end: at }, 2000);
  const isWhole = fault.end + text.length === at;
  const wrong = isWhole ? /\xe2\x80[\x9d\x99]$|(?<=^[^'"`]*)['"`]$/.exec(text)?.[0] : undefined;
  const comment =
    file.dialect.loaders && !file.isMasked({ start: fault.end, end: at }) ? text.search(/(?<![ \t])[ \t]+# /) : -1;
  const edit = wrong
    ? { start: at - wrong.length, end: at, text: closer }
    : insert(comment === -1 ? at : fault.end + comment, closer);
  return {
    ...description,
    ...rewrite("close the string", [edit], wrong && "another kind of quote does not close it"),
  };
}

export const unterminatedString: Rule<Unterminated> = {
  code: "S.1",
  name: "unterminated-string",
  subject: "unterminated-string",
  summary: "A string has lost one of its quotes.",
  explanation:
    "A parser that misses a closing quote reads on to the next one, however far away, and then fails or drops every key between. The error stands where the quote was lost, and checking goes on at the next line. A backslash just before the closing quote has the same effect, as in a Windows path.",
  examples: { dialect: "dotenv", bad: 'NAME="Ada\nCITY="London"\n', good: 'NAME="Ada"\nCITY="London"\n' },
  misreadings: {
    "lost-quote": {
      is: "this value ends in a quote that nothing opens",
      label: "the opening quote is missing",
      advice: "delete the quote",
    },
  },
  levels: { dotenv: "error", ecf: "error", kevs: "error", kdl: "error" },
  isTolerated: (fault) => fault.cause === "fragile-backslash",
  describe(fault, file) {
    const { cause, at, closer } = fault;
    if (cause === "backslash" || cause === "fragile-backslash") return describeBackslash(fault, file);
    if (cause === "no-closer") return withCommentOut(fault, file, describeLostCloser(fault, file));
    const isElsewhere = at !== undefined && file.source.lineAt(at) !== file.source.lineAt(fault.start);
    return withCommentOut(fault, file, {
      message: "this string has no opening quote",
      label: "it closes here",
      labels: isElsewhere ? [{ ...spanAt(at), message: "it seems to start here" }] : [],
      ...(at === undefined
        ? { help: `add \`${closer}\` where it starts` }
        : fault.lines
          ? rewrite("open the string", [insert(at, closer)])
          : { help: `write ${file.fixedLine([insert(at, closer)])}` }),
    });
  },
};
