import type { Assignment } from "../../src/compose/types.js";
import type { ComposePart, LintFile } from "../../src/lint/rule.js";
import { type ByteEdit, remove, type Span } from "../../src/source/span.js";
import { decode } from "../../src/source/utf8.js";
import { rewrite } from "../shared/describing.js";
import { finding, viewOf } from "./shared.js";

interface Quoted extends Span {
  assignment: Assignment;
}

const IN_QUOTES = /^"[^"]*"$|^'[^']*'$/;

/** The edits that take the quotes away, if YAML then reads all else as before. It would not for `- A="b:"`. */
function unquoted({ start, end, assignment: { scalar, name, value } }: Quoted, file: LintFile): ByteEdit[] | undefined {
  const { bytes } = file;
  const margin = scalar.style === "quoted" ? 1 : 0;
  const pieces = [
    decode(bytes, scalar.start - margin, start),
    decode(bytes, start + 1, end - 1),
    decode(bytes, end, scalar.end + margin),
  ];
  const isSame = viewOf(file).readItem(pieces.join("")) === `${name}=${value!.text.slice(1, -1)}`;
  return isSame ? [remove(start, start + 1), remove(end - 1, end)] : undefined;
}

export const quotedValueInCompose: ComposePart<Quoted> = {
  isFatal: false,
  create: finding(({ file }) =>
    file.assignments.flatMap((assignment) => {
      const { value, isInList } = assignment;
      return isInList && value && IN_QUOTES.test(value.text) ? { start: value.start, end: value.end, assignment } : [];
    }),
  ),
  describe(quoted, file) {
    const edits = unquoted(quoted, file);
    return {
      message: "Docker Compose keeps quotes that start after the `=`",
      label: "they become part of the value",
      ...(edits
        ? rewrite("remove the quotes", edits)
        : { help: 'quote the whole item instead, as in `- "KEY=value"`' }),
    };
  },
};
