import { bomLength } from "../source/bytes.js";
import { sniff } from "../source/encoding.js";
import { Source } from "../source/source.js";
import type { Dialect, Sink } from "./dialect.js";
import { findSecretValues } from "./secret-values.js";

export function openSource(name: string, bytes: Uint8Array, dialect: Dialect): Source {
  const source = new Source(name, bytes, dialect.lineEnds);
  // In Kv and VOLL every value lies on the line of its key.
  if (dialect.family !== "kv" && dialect.family !== "voll") source.findSecrets = () => findSecretValues(bytes, dialect);
  return source;
}

/** Reads a whole file: first what every dialect shares, the encoding and its mark, then the dialect's own syntax. */
export function scan(source: Source, dialect: Dialect, sink: Sink): void {
  const { bytes } = source;
  const foreign = sniff(bytes);
  if (foreign) {
    // Masks cannot read such a file, so none of it is shown beyond the bytes that give it away.
    source.shownLength = foreign.length;
    sink.fault({ kind: "invalid-utf8", start: 0, end: foreign.length, foreign });
  } else {
    scanText(bytes, dialect, sink);
  }
}

export function scanText(bytes: Uint8Array, dialect: Dialect, sink: Sink): void {
  const from = bomLength(bytes);
  if (from > 0 && dialect.family !== "kdl") sink.fault({ kind: "bom", start: 0, end: from });
  dialect.parse(bytes, from, sink);
}
