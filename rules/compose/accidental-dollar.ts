import type { Use } from "../../src/compose/types.js";
import type { ComposeView } from "../../src/compose/view.js";
import type { ComposePart } from "../../src/lint/rule.js";
import { looksSecret } from "../../src/secrets/keys.js";
import { firstEndingAfter, insert, type Span } from "../../src/source/span.js";
import { byteString } from "../../src/source/utf8.js";
import { unsafeFix } from "../shared/describing.js";
import { finding } from "./shared.js";

/** The span is the first `$` that Compose takes for a variable. */
interface Accident extends Span {
  /** The text between blanks that holds it. */
  word: Span;
  isHash: boolean;
}

/** The start of a crypt hash, such as bcrypt's `$2b$12$` or Apache's `$apr1$`. */
const HASH =
  /(?<!\$)\$(?:2[abxy]?\$\d\d|apr1|argon2(?:id|i|d)|scrypt|pbkdf2[\w-]*)\$(?!\$)|(?<![^:="'])\$[156y]\$[\w./=]{2,24}\$(?!\$)/;
const URL_PASSWORD = /:\/\/[^/:@]*:[^/@]*$/;
/** How far a word is followed to each side. */
const REACH = 300;

function wordAround(bytes: Uint8Array, at: number, scalar: Span): Span {
  let [start, end] = [at, at];
  while (start > Math.max(scalar.start, at - REACH) && bytes[start - 1]! > 0x20) start--;
  while (end < Math.min(scalar.end, at + REACH) && bytes[end]! > 0x20) end++;
  return { start, end };
}

/** People call variables `DB_PASSWORD` or `db_password`, and do not glue them to letters. */
function looksMeant(name: string, before: string): boolean {
  if (/^[A-Z][A-Z\d]*(?:_[A-Z\d]+)+$/.test(name)) return true;
  return !/[A-Za-z\d]$/.test(before) && /^(?:[A-Z_]+\d?|[a-z_]+\d?|(?:[A-Z]?[a-z]{2,})+)$/.test(name);
}

/** The accident that a use is part of, if its `$` was meant as text. */
export function accidentAt({ name, form, span }: Use, { file, projects }: ComposeView): Accident | undefined {
  const { bytes } = file.source;
  if (form !== "plain" || span.end - span.start !== name.length + 1) return undefined;
  const scalar = file.scalars[firstEndingAfter(file.scalars, span.start)]!;
  const word = wordAround(bytes, span.start, scalar);
  const accident = { start: span.start, end: span.start + 1, word };
  if (HASH.test(byteString(bytes, word.start, word.end))) return { ...accident, isHash: true };
  const before = byteString(bytes, word.start, span.start);
  if (looksMeant(name, before) || projects.some(({ scopes }) => scopes.some(({ variables }) => variables.has(name))))
    return undefined;
  const { assignments } = file;
  const assignment = assignments[firstEndingAfter(assignments, span.start)];
  const isSecret = assignment?.scalar === scalar && looksSecret(assignment.name);
  const isInUrl = URL_PASSWORD.test(before) && byteString(bytes, span.end, word.end).includes("@");
  return isSecret || isInUrl ? { ...accident, isHash: false } : undefined;
}

function* accidentsIn(view: ComposeView): Generator<Accident> {
  let reached = 0;
  for (const use of view.file.uses) {
    const accident = use.span.start < reached ? undefined : accidentAt(use, view);
    if (!accident) continue;
    reached = accident.word.end;
    yield accident;
  }
}

export const accidentalDollarInCompose: ComposePart<Accident> = {
  isFatal: true,
  create: finding(accidentsIn),
  describe({ word, isHash }, file) {
    // `$$` is right as it is, and `${NAME}` and `$DB_HOST` are meant.
    const dollars = byteString(file.bytes, word.start, word.end).matchAll(
      /\$\$|\$\{|(\$)(?![A-Z]+_[A-Z\d_]+(?![a-z]))/g,
    );
    const edits = [...dollars].flatMap((match) => (match[1] ? insert(word.start + match.index, "$") : []));
    return {
      message: `Docker Compose takes this \`$\` for a variable, so the ${isHash ? "hash" : "password"} loses a part`,
      label: "this was meant as text",
      help: "write `$$` for each `$` of it; quotes do not protect it in a Compose file",
      fix: unsafeFix("double each `$`", ...edits),
    };
  },
};
