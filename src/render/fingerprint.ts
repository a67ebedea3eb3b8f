import { createHash } from "node:crypto";
import type { Report } from "../diagnostic/diagnostic.js";
import type { Sources } from "../diagnostic/resolve.js";
import { quote } from "../secrets/quote.js";
import { skipBlanks } from "../source/bytes.js";

/**
 * A fingerprint is made of the path, the rule, the line's masked text and a count of the like findings before it. It
 * holds no line number, so it survives lines moving, and no secret to guess at.
 */
export function createFingerprinter(): (report: Report, sources: Sources, path: string) => string {
  const seen = new Map<number, number>();
  let currentFile: string | undefined;
  return ({ file = "", start, code }, sources, path) => {
    if (file !== currentFile) seen.clear();
    currentFile = file;
    const source = sources.get(file);
    let text = "";
    if (start && source?.isText) {
      const line = source.line(start.line);
      text = quote(
        source,
        { start: skipBlanks(source.bytes, line.start, Math.min(line.end, line.start + 200)), end: line.end },
        [],
        false,
      );
    }
    const digest = createHash("sha256").update(`${path}\0${code}\0${text}`).digest("hex");
    const kind = parseInt(digest.slice(0, 7), 16);
    const count = seen.get(kind) ?? 0;
    seen.set(kind, count + 1);
    return digest.slice(0, 32) + count.toString(16).padStart(8, "0");
  };
}
