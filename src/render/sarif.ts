import type { Edit, Label, Report } from "../diagnostic/diagnostic.js";
import { bomLength } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import { findInvalid } from "../source/utf8.js";
import { createFingerprinter } from "./fingerprint.js";
import { createList, printableFix } from "./machine.js";
import type { Reporter, ReporterOptions } from "./reporter.js";
import { inertJson, reasonOf, withHelp } from "./text.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const LEVELS = { error: "error", warning: "warning", advice: "note" };

const GITHUB_MAX_RESULTS = 25_000;

/** A single brace starts a placeholder (section 3.11.5). */
const doubleBraces = (text: string): string => text.replace(/[{}]/g, "$&$&");
const escapeBrackets = (text: string): string => text.replace(/[\\[\]]/g, "\\$&");

/** In a SARIF message, `[text](target)` is a link (section 3.11.6). GitHub shows only the related places with one. */
function message(text: string, related: readonly Label[] = []): { text: string } {
  const links = related.map((label, index) => `[${escapeBrackets(label.message || "related place")}](${index + 1})`);
  const plain = text.includes("](") ? escapeBrackets(text) : text;
  return { text: doubleBraces(links.length > 0 ? `${plain}\nsee: ${links.join(", ")}` : plain) };
}

function uriOf(path: string): string {
  const drive = /^[A-Za-z]:(?=\/)/.exec(path)?.[0] ?? "";
  const encoded = path.slice(drive.length).toWellFormed().split("/").map(encodeURIComponent).join("/");
  return drive ? `file:///${drive}${encoded}` : path.startsWith("/") ? `file://${encoded}` : encoded;
}

function regionOf({ start, end }: Pick<Label, "start" | "end">): object {
  return { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
}

function isOfBytes({ start, end }: Edit, source: Source | undefined): boolean {
  if (!source) return false;
  const isMark = end.offset > start.offset && start.offset < bomLength(source.bytes);
  return isMark || !source.isText || findInvalid(source.bytes, start.offset, end.offset) !== undefined;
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
      shortDescription: { text: doubleBraces(rule.summary) },
      fullDescription: { text: doubleBraces(rule.explanation) },
      help: { text: doubleBraces(rule.explanation) },
      helpUri: rule.url,
    })),
  };
  const artifact = (file = ""): object => ({ uri: uriOf(repositoryPath(file)) });
  const fingerprint = createFingerprinter();
  let results = 0;
  const caveat = (): string | undefined =>
    results > GITHUB_MAX_RESULTS
      ? `The SARIF report has ${results} results, and GitHub refuses one with more than 25,000; use --quiet or --exclude, or check fewer paths at a time.`
      : undefined;
  const notificationOf = (failure: Report): object => ({
    level: "error",
    message: message(withHelp({ ...failure, message: reasonOf(failure) })),
    locations:
      failure.file === undefined
        ? undefined
        : [
            {
              physicalLocation: {
                artifactLocation: artifact(failure.file),
                region: failure.start && failure.end && regionOf({ start: failure.start, end: failure.end }),
              },
            },
          ],
  });
  return {
    caveat,
    start: () =>
      `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[{"tool":${inertJson({ driver })},"columnKind":"unicodeCodePoints","results":[`,
    report(report, sources) {
      const location = (label: Label): object => ({
        physicalLocation: { artifactLocation: artifact(label.file ?? report.file), region: regionOf(label) },
        message: message(label.message),
      });
      const related = report.labels.filter((label) => !label.primary);
      const fix = printableFix(report, sources, showSecrets);
      const inBytes = fix?.edits.some((edit) => isOfBytes(edit, sources.get(report.file ?? ""))) ?? false;
      const replacements = fix?.edits.map((edit) => replacementOf(edit, inBytes)) ?? [];
      results++;
      return list.add({
        ruleId: report.code,
        ruleIndex: indexes.get(report.code ?? ""),
        level: LEVELS[report.severity],
        message: message(withHelp(report), related),
        locations: report.labels.filter((label) => label.primary).map(location),
        // This is the one name that GitHub reads.
        partialFingerprints: {
          primaryLocationLineHash: fingerprint(report, sources, repositoryPath(report.file ?? "")),
        },
        relatedLocations:
          related.length > 0 ? related.map((label, index) => ({ id: index + 1, ...location(label) })) : undefined,
        fixes:
          fix && replacements.length > 0
            ? [
                {
                  description: message(fix.message),
                  artifactChanges: [{ artifactLocation: artifact(report.file), replacements }],
                  properties: { safe: fix.safe },
                },
              ]
            : undefined,
      });
    },
    end({ failures = [] }) {
      const warning = caveat();
      const notifications = [
        ...failures.map(notificationOf),
        ...(warning ? [{ level: "warning", message: message(warning) }] : []),
      ];
      const invocation = {
        executionSuccessful: failures.length === 0,
        toolExecutionNotifications: notifications.length > 0 ? notifications : undefined,
      };
      return `${list.close()},"invocations":[${inertJson(invocation)}]}]}\n`;
    },
  };
}
