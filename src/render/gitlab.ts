import { createHash } from "node:crypto";
import { skipBlanks } from "../source/bytes.js";
import { quote } from "../source/printable.js";
import { createList } from "./machine.js";
import type { Reporter, ReporterOptions } from "./reporter.js";

const SEVERITIES = { error: "major", warning: "minor", advice: "info" };

/**
 * GitLab's Code Quality report. A fingerprint is made of the path, the rule, the line's masked text and a count of
 * the like findings before it. It holds no line number, so it survives lines moving, and no secret to guess at.
 */
export function gitlab({ repositoryPath }: ReporterOptions): Reporter {
  const list = createList();
  const seen = new Map<number, number>();
  let currentFile: string | undefined;
  return {
    start: () => "[",
    report(report, sources) {
      const { file = "", start, end } = report;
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
      const path = repositoryPath(file);
      const digest = createHash("sha256").update(`${path}\0${report.code}\0${text}`).digest("hex");
      const kind = parseInt(digest.slice(0, 7), 16);
      const count = seen.get(kind) ?? 0;
      seen.set(kind, count + 1);
      return list.add({
        description: report.message,
        check_name: report.name,
        fingerprint: digest.slice(0, 32) + count.toString(16).padStart(8, "0"),
        severity: SEVERITIES[report.severity],
        location: { path, lines: { begin: start?.line ?? 1, end: end?.line ?? 1 } },
      });
    },
    end: () => `${list.close()}\n`,
  };
}
