// What must hold of every result of `format` and `convert`.
import assert from "node:assert/strict";
import { parse } from "@bgotink/kdl";
import { parseWithoutFormatting } from "@bgotink/kdl/v1-compat";
import { convert, format } from "../../src/api/format.js";
import { FORMATTED_FOR } from "../../src/dialects/dotenv/layout.js";
import { DIALECTS, parseDocument, tokensOf } from "./subject.js";

const nodesOf = (document) =>
  (document?.nodes ?? []).map((node) => [
    node.getName(),
    node.getTag(),
    node.entries.map((entry) => [entry.getName(), entry.getTag(), entry.getValue()]),
    nodesOf(node.children),
  ]);

/** The data as @bgotink/kdl reads it. */
const theirData = (text, dialect) => nodesOf((dialect === "kdl1" ? parseWithoutFormatting : parse)(text));

function theyRead(text, dialect) {
  // In v1 a byte order mark is white space anywhere, but that parser may take it for a name.
  if (text.includes("\ufeff", 1)) return false;
  // U+007F may be part of a name in v1, which that parser accepts in some places only.
  if (text.includes("\x7f")) return false;
  try {
    return dialect.startsWith("kdl") && theirData(text, dialect);
  } catch {
    return false;
  }
}

function commentsOf(text, dialect) {
  const bytes = Buffer.from(text);
  return tokensOf(bytes, DIALECTS[dialect](bytes))
    .filter(({ kind }) => kind === "comment")
    .map(({ start, end }) => bytes.toString("utf8", start, end).trimEnd());
}

const linesOf = (text) => text.split("\n").flatMap((line) => line.replace(/[\s\x85]/g, "") || []);
const dataOf = (text, dialect) => parseDocument(text.endsWith("\n") ? text : `${text}\n`, { dialect }).toJSON();
const readingsOf = (text) =>
  FORMATTED_FOR.map((loader) => {
    const { values, refusal } = loader.read(text, new Map());
    return [loader.name, values, !refusal];
  });

/** Takes a text with no syntax error, and returns it formatted. */
export function checkFormat(text, dialect, indent) {
  const { output, diagnostics } = format(text, { dialect, indent });
  const context = JSON.stringify({ dialect, indent, text, output });
  assert.deepEqual(diagnostics, [], context);
  assert.deepEqual(dataOf(output, dialect), dataOf(text, dialect), context);
  assert.deepEqual(commentsOf(output, dialect), commentsOf(text, dialect), context);
  assert.deepEqual(linesOf(output), linesOf(text), context);
  assert.equal(format(output, { dialect, indent }).output, output, context);
  if (dialect === "dotenv") assert.deepEqual(readingsOf(output), readingsOf(text), context);
  if (theyRead(text, dialect)) assert.deepEqual(theyRead(output, dialect), theirData(text, dialect), context);
  return output;
}

/** Takes valid KDL, and returns it in the other version. */
export function checkConvert(text, dialect) {
  const to = dialect === "kdl1" ? "kdl2" : "kdl1";
  const { output, diagnostics } = convert(text, { dialect, to });
  const context = JSON.stringify({ dialect, text, output });
  assert.deepEqual(diagnostics, [], context);
  const document = parseDocument(output, { dialect: to });
  assert.deepEqual(document.diagnostics, [], context);
  assert.deepEqual(document.nodes(), parseDocument(text, { dialect }).nodes(), context);
  const comments = commentsOf(output, to).join("\n");
  for (const comment of commentsOf(text, dialect)) assert.ok(comments.includes(comment), context);
  assert.equal(convert(output, { to }).output, output, context);
  if (theyRead(text, dialect)) assert.deepEqual(theyRead(output, to), theirData(text, dialect), context);
  return output;
}

export const isValid = (text, dialect) =>
  parseDocument(text, { dialect }).diagnostics.every(
    ({ severity, name }) => severity !== "error" || name === "missing-final-eol",
  );
