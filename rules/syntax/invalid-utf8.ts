import type { Fault } from "../../src/dialects/fault.js";
import type { LintFile, Rule, Wording } from "../../src/lint/rule.js";
import { decodeWide, decodeWindows1252, type Foreign } from "../../src/source/encoding.js";
import { printable } from "../../src/source/printable.js";
import { replace, type Span, type Splice } from "../../src/source/span.js";
import { findInvalid } from "../../src/source/utf8.js";
import { inEveryDialect, specUrl } from "../shared/levels.js";
import { headOf } from "../shared/wording.js";

function describeForeign(foreign: Foreign, { bytes }: LintFile): Wording {
  if (foreign.type === "binary") {
    return {
      message: foreign.format ? `this file is not text: it is ${foreign.format}` : "this file is binary data, not text",
      label: "no text starts like this",
      help: "check that this is the right file, or leave it out with `--exclude`",
    };
  }
  const { encoding, marked } = foreign;
  const text = decodeWide(bytes, encoding);
  const origin = encoding === "UTF-16LE" && marked ? ", as Windows PowerShell's `>` writes it" : "";
  const edits = [{ start: 0, end: bytes.length, text: text ?? "" }];
  return {
    message: `this file is ${encoding}${origin}`,
    label: marked ? `the byte order mark of ${encoding}` : "each character is padded with NUL bytes",
    help:
      text === undefined
        ? "save it as UTF-8, and check its end: it is damaged, or has lines appended in another encoding"
        : "save it as UTF-8",
    fix: text === undefined ? undefined : { message: "convert the file to UTF-8", safe: marked, edits },
  };
}

/** Western text has its accented letters one or two at a time. Longer runs are some other code page. */
function recodeLine({ bytes, source }: LintFile, first: Span): Splice[] | undefined {
  const { end } = source.lineAround(first.start);
  const edits: Splice[] = [];
  for (let run: Span | undefined = first; run; run = findInvalid(bytes, run.end, end)) {
    const text =
      run.end - run.start <= 2 && edits.length < 1000 ? decodeWindows1252(bytes, run.start, run.end) : undefined;
    if (text === undefined) return undefined;
    edits.push(replace(run, text));
  }
  return edits;
}

function describeBytes(fault: Span, file: LintFile): Wording {
  const message = "this line is not valid UTF-8";
  const head = headOf(file, fault, 3);
  if (/^(?:\xff\xfe|\xfe\xff)/.test(head)) {
    return {
      message,
      label: "the start of UTF-16 text",
      help: "a UTF-16 file was appended here; retype the lines from here on",
    };
  }
  if (/^\xed[\xa0-\xbf][\x80-\xbf]/.test(head)) {
    return { message, label: "half of a UTF-16 surrogate pair", help: "delete these bytes and retype the character" };
  }
  const edits = /^[\xc0\xc1][\x80-\xbf]/.test(head) ? undefined : recodeLine(file, fault);
  if (!edits) {
    const help =
      "the file may be in a legacy encoding, such as Windows-1251 or Shift JIS; reopen it in that one and save it as UTF-8";
    return { message, label: "these bytes form no character", help };
  }
  return {
    message,
    label: `${file.isMasked(fault) ? "text" : `\`${printable(edits[0]!.text)}\``} in Latin-1 or Windows-1252`,
    help: `save the file as UTF-8; the line should read ${file.mended(edits)}`,
    fix: { message: "recode the line from Windows-1252", safe: false, edits },
  };
}

export const invalidUtf8: Rule<Fault<"invalid-utf8">> = {
  code: "B.2",
  name: "invalid-utf8",
  url: specUrl("invalid_utf8_error"),
  summary: "The file is not valid UTF-8.",
  explanation:
    "Every dialect is UTF-8. A parser that meets other bytes either refuses the file or puts a replacement character into the value. The usual cause is an editor that saved the file as Windows-1252 or UTF-16. A file that is UTF-16, UTF-32 or binary gets one error; otherwise each line with bad bytes gets its own.",
  examples: { dialect: "kv", bad: Uint8Array.from("CITY=Z\xfcrich\n", (c) => c.charCodeAt(0)), good: "CITY=Zürich\n" },
  levels: inEveryDialect("error"),
  fixes: "safe",
  describe: (fault, file) => (fault.foreign ? describeForeign(fault.foreign, file) : describeBytes(fault, file)),
};
