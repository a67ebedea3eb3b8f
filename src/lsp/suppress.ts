import { check } from "../lint/check.js";
import { directiveAbove } from "../lint/directives.js";
import type { Finding } from "../lint/finding.js";
import { bomLength, lineEndOf, skipBlanks } from "../source/bytes.js";
import { applyEdits } from "../source/edits.js";
import { type ByteEdit, insert } from "../source/span.js";
import { decode } from "../source/utf8.js";
import { visitTokens } from "../syntax/tokens.js";
import type { Analysis } from "./analysis.js";

/** Where the finding's entry starts, if a comment can stand above that line and leave all else as it is. */
function anchorOf({ file: { source, bytes, dialect } }: Analysis, { detail }: Finding): number | undefined {
  let anchor: number | undefined;
  let lineStart = bomLength(bytes);
  let isContinued = false;
  visitTokens(bytes, dialect, (kind, start, end) => {
    if (start > detail.start || kind === "mark") return;
    // A line end inside a value or a comment is no token, so no comment lands there.
    if (kind === "newline" && end <= detail.start) {
      anchor = isContinued ? undefined : (lineStart = end);
      isContinued = false;
    } else if (kind === "continuation") isContinued = true;
    else if (start === lineStart) anchor = start;
  });
  // A shebang must stay first.
  const isShebang = anchor !== undefined && source.lineAt(anchor) === 1 && decode(bytes, anchor, anchor + 2) === "#!";
  return isShebang ? undefined : anchor;
}

function suppressionAt({ file: { source, bytes, dialect } }: Analysis, at: number, rule: string): ByteEdit {
  const number = source.lineAt(at);
  const last = directiveAbove(source, number)?.names.at(-1);
  if (last) return insert(last.end, `, ${rule}`);
  const line = source.line(number);
  const indent = decode(bytes, line.start, skipBlanks(bytes, line.start, line.end));
  const comment = `${dialect.spelling.commentMarker} voll-lint disable-next-line ${rule}`;
  return insert(line.start, indent + comment + lineEndOf(bytes));
}

/** Adds a `disable-next-line` comment above the entry, or adds the rule to the one that is there, if that works. */
export function suppressionOf(analysis: Analysis, finding: Finding): ByteEdit | undefined {
  const { path, bytes, file, counts } = analysis;
  const at = finding.isSuppressible ? anchorOf(analysis, finding) : undefined;
  if (at === undefined) return undefined;
  const { name } = finding.rule;
  const edit = suppressionAt(analysis, at, name);
  const after = check(path, applyEdits(bytes, [edit]), file.pickDialect, file.plan, file.options).counts;
  const isSilenced = (after.get(name)?.all ?? 0) < counts.get(name)!.all;
  return isSilenced && [...after].every(([rule, { all }]) => all <= (counts.get(rule)?.all ?? 0)) ? edit : undefined;
}
