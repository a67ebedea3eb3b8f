import type { Edit, Label } from "../diagnostic/diagnostic.js";
import { createList, printableFix } from "./machine.js";
import type { Reporter, ReporterOptions } from "./reporter.js";
import { inertJson, withHelp } from "./text.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const LEVELS = { error: "error", warning: "warning", advice: "note" };

/** In a SARIF message, `[text](target)` is a link (section 3.11.6). */
const message = (text: string): { text: string } => ({
  text: text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text,
});

function uriOf(path: string): string {
  const drive = /^[A-Za-z]:(?=\/)/.exec(path)?.[0] ?? "";
  const encoded = path.slice(drive.length).toWellFormed().split("/").map(encodeURIComponent).join("/");
  return drive ? `file:///${drive}${encoded}` : path.startsWith("/") ? `file://${encoded}` : encoded;
}

function regionOf({ start, end }: Label | Edit): object {
  return { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
}

/** An edit of bytes that take no column, or that are not text, is given in bytes. */
function replacementOf(edit: Edit, inBytes: boolean): object {
  if (!inBytes) return { deletedRegion: regionOf(edit), insertedContent: { text: edit.text } };
  return {
    deletedRegion: { byteOffset: edit.start.offset, byteLength: edit.end.offset - edit.start.offset },
    insertedContent: { binary: Buffer.from(edit.text).toString("base64") },
  };
}

export function sarif({ rules, version, repositoryPath, showSecrets }: ReporterOptions): Reporter {
  const list = createList();
  const indexes = new Map(rules.map((rule, index) => [rule.code, index]));
  const driver = {
    name: "voll-lint",
    version,
    rules: rules.map((rule) => ({
      id: rule.code,
      name: rule.name,
      shortDescription: { text: rule.summary },
      fullDescription: { text: rule.explanation },
      help: { text: rule.explanation },
      helpUri: rule.url,
    })),
  };
  const artifact = (file = ""): object => ({ uri: uriOf(repositoryPath(file)) });
  return {
    start: () =>
      `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[{"tool":${inertJson({ driver })},"columnKind":"unicodeCodePoints","results":[`,
    report(report, sources) {
      const location = (label: Label): object => ({
        physicalLocation: { artifactLocation: artifact(label.file ?? report.file), region: regionOf(label) },
        message: message(label.message),
      });
      const related = report.labels.filter((label) => !label.primary);
      const fix = printableFix(report, sources, showSecrets);
      const inBytes = report.code === "B.1" || report.code === "B.2";
      const replacements = fix?.edits.map((edit) => replacementOf(edit, inBytes)) ?? [];
      return list.add({
        ruleId: report.code,
        ruleIndex: indexes.get(report.code ?? ""),
        level: LEVELS[report.severity],
        message: message(withHelp(report)),
        locations: report.labels.filter((label) => label.primary).map(location),
        relatedLocations:
          related.length > 0 ? related.map((label, index) => ({ id: index + 1, ...location(label) })) : undefined,
        fixes:
          fix && replacements.length > 0
            ? [
                {
                  description: { text: fix.message },
                  artifactChanges: [{ artifactLocation: artifact(report.file), replacements }],
                  properties: { safe: fix.safe },
                },
              ]
            : undefined,
      });
    },
    end: () => `${list.close()}}]}\n`,
  };
}
