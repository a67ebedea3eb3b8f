import type { Report } from "../diagnostic/diagnostic.js";
import type { Sources } from "../diagnostic/resolve.js";
import { createFingerprinter } from "./fingerprint.js";
import { createList } from "./machine.js";
import type { Reporter, ReporterOptions } from "./reporter.js";
import { reasonOf } from "./text.js";

const SEVERITIES = { error: "major", warning: "minor", advice: "info" };

/** GitLab's Code Quality report. It is a bare list, so the failure of a run can only be one more entry. */
export function gitlab({ repositoryPath }: ReporterOptions): Reporter {
  const list = createList();
  const fingerprint = createFingerprinter();
  const entryOf = (report: Report, sources: Sources, severity: string): object => {
    const path = repositoryPath(report.file ?? "") || ".";
    return {
      description: report.message,
      check_name: report.name,
      fingerprint: fingerprint(report, sources, path),
      severity,
      location: { path, lines: { begin: report.start?.line ?? 1, end: report.end?.line ?? 1 } },
    };
  };
  return {
    start: () => "[",
    report: (report, sources) => list.add(entryOf(report, sources, SEVERITIES[report.severity])),
    end({ failures = [] }) {
      const entries = failures.map((failure) => {
        const message = `the run failed: ${reasonOf(failure)}`;
        return entryOf({ ...failure, message, code: message, name: "run-failed" }, new Map(), "blocker");
      });
      return `${list.close(entries)}\n`;
    },
  };
}
