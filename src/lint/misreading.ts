import { holdsMask } from "../secrets/carried.js";
import { masksIn } from "../secrets/masks.js";
import { lineEndOf, skipBlanks } from "../source/bytes.js";
import { toLineFeeds } from "../source/line-ends.js";
import { printable } from "../source/printable.js";
import { type ByteEdit, insert, remove, type Span, spanAt } from "../source/span.js";
import { byteString, decode } from "../source/utf8.js";
import type { Cause, Change, Explanation, Misreading, Outcome, Verdict } from "../syntax/audit.js";
import { cite, type Reader } from "../syntax/reader.js";
import { directiveAbove } from "./directives.js";
import type { Description, LintFile, Rule, Stumble } from "./rule.js";

const CHANGES: Record<Change, string> = {
  "no-export": "delete `export`",
  "no-padding": "delete the blanks around `=`",
  "no-trailing": "delete the blanks at the end",
  "no-odd-space": "delete the invisible space",
  "no-curly": "replace the curly quotes",
  "spaced-comment": "put a space before the `#`",
  "no-quotes": "remove the quotes",
  single: "put the value in single quotes",
  double: "put the value in double quotes",
  backticks: "put the value in backticks",
  "escape-dollars": "put `\\` before each `$`",
  "double-dollars": "double each `$`",
  "escape-backslashes": "escape what is special there with `\\`",
  plain: "write its characters with no escapes",
  "one-line": "write each line break as `\\n`",
  braces: "put the name in braces",
  inline: "write the value in place of the reference",
  reorder: "set the variable above this line",
};

const DEEDS: Record<Outcome, string> = {
  refuses: "refuses the file",
  swallows: "loses the next line",
  drops: "drops the line",
  runs: "runs part of the line",
  misreads: "misreads the line",
};

const listOf = (words: readonly string[]): string =>
  words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;

const originOf = ({ sign }: Reader): string => (sign ? ` (detected from ${printable(cite(sign))})` : "");

const deedOf = ({ by, outcome }: Verdict): string => `${by.title} ${DEEDS[outcome]}${originOf(by)}`;

/** A rule's own description, with what the loaders do about it. */
export function withVerdicts(description: Description, verdicts: readonly Verdict[]): Description {
  return { ...description, message: [description.message, listOf(verdicts.map(deedOf))].filter(Boolean).join(", so ") };
}

function effectOf(
  { outcome, runs, got, isCut, reason }: Verdict,
  cause: Cause,
  { entry, key }: Explanation,
  file: LintFile,
): string {
  const name = key ? file.quote(key) : "the key";
  if (outcome === "refuses") return `it refuses the whole file${cause === "other" && reason ? `: ${reason}` : ""}`;
  if (outcome === "swallows") return "it loses the next line too";
  if (outcome === "drops")
    return runs ? `it runs part of the line as a command, and ${name} is not set` : `${name} is not set`;
  if (outcome === "runs") return "loading the file runs a command";
  if (cause === "cr") return "each value ends in one";
  if (got === "") return `${name} is empty`;
  if (got !== undefined && !file.isMasked(entry)) return `${name} is ${file.show(got)}`;
  const noun = key && /pass|pwd/i.test(byteString(file.bytes, key.start, key.end)) ? "password" : "value";
  return isCut ? `the ${noun} ends before it` : `the program gets another ${noun}`;
}

/** A `disable-next-line` comment must stay right above its entry. */
export function moveAbove({ source, bytes }: LintFile, entry: Span, comment: Span): ByteEdit {
  const line = source.lineAt(entry.start);
  const { start, end } = source.line(line);
  const indent = decode(bytes, start, skipBlanks(bytes, start, end));
  const text = decode(bytes, skipBlanks(bytes, comment.start, comment.end), comment.end);
  return insert((directiveAbove(source, line) ?? { start }).start, indent + text + lineEndOf(bytes));
}

function adviceOf(
  cause: Cause,
  stumble: Stumble,
  explanation: Explanation,
  file: LintFile,
): Pick<Description, "help" | "fix"> {
  const { respelling, entry, verdicts, isUnclear } = explanation;
  if (cause === "cr") {
    const edits = toLineFeeds(file.bytes, spanAt(0, file.bytes.length));
    return {
      help: "save the file with LF line ends",
      fix: { message: "convert the line ends to LF", safe: false, edits },
    };
  }
  if (!respelling) {
    const isMatterOfSpelling = !isUnclear && cause !== "key" && cause !== "order";
    const known = file.dialect.loaders!.readers!;
    const who = listOf(known.map(({ loader }) => loader.title));
    const none = `no spelling of this value serves ${verdicts.length > 0 ? who : "its loaders"}`;
    const otherwise = `choose another value, or ${known.length > 1 ? "give each loader a file of its own" : "encode it, as in base64"}`;
    return {
      help: isMatterOfSpelling
        ? `${none}; ${stumble.advice ?? otherwise}`
        : (stumble.advice ?? "write the line in a plainer way"),
    };
  }
  const { comment, changes, copies } = respelling;
  const steps = listOf([
    ...changes.map((change) => CHANGES[change]),
    ...(comment ? ["move the comment to the line above"] : []),
  ]);
  const edits = comment
    ? [moveAbove(file, entry, comment), ...respelling.edits, remove(comment.start, comment.end)]
    : respelling.edits;
  // One secret in two places is one more to forget, and a report would show the copy.
  if (copies.some((span) => holdsMask(file.source, span))) return { help: steps };
  const fix = { message: steps, safe: changes.join() === "no-padding" && !comment, edits };
  const isHidden = (edit: ByteEdit): boolean =>
    masksIn(file.source, { start: edit.start - 1, end: edit.end + 1 }).some(
      (mask) => mask.start < edit.end && edit.start < mask.end,
    );
  const isOneLine =
    file.source.lineAt(entry.start) === file.source.lineAt(entry.end) && !edits.some(({ text }) => text.includes("\n"));
  if (comment || !isOneLine || changes.includes("reorder")) return { help: steps, fix };
  const showsAll = !file.isMasked(entry) || !edits.some(isHidden);
  return { help: (line) => (showsAll ? `${steps}: write ${line}` : steps), fix };
}

export function describeMisreading(misreading: Misreading, rule: Rule, file: LintFile): Description {
  const { cause } = misreading;
  const stumble = rule.misreadings![cause] as Stumble;
  const explanation = misreading.explain();
  const [worst, ...others] = explanation.verdicts;
  const { help, fix } = adviceOf(cause, stumble, explanation, file);
  const lead = others.length > 0 ? `${listOf(others.map(deedOf))}; ` : "";
  return {
    message: worst
      ? `${worst.by.title} ${stumble.does}, so ${effectOf(worst, cause, explanation, file)}${originOf(worst.by)}`
      : `a loader ${stumble.does}`,
    label: stumble.label,
    labels: explanation.later ? [{ ...explanation.later, message: "it is set here" }] : [],
    help: typeof help === "function" ? (line) => lead + help(line) : lead + help,
    fix,
  };
}
