import { pathToFileURL } from "node:url";
import { resolve } from "node:path";
import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import { check } from "../lint/check.js";
import { createDescriber, messageOf } from "../lint/diagnose.js";
import type { OpenFile } from "../lint/file.js";
import type { Finding } from "../lint/finding.js";
import type { VerifiedDescription } from "../lint/rule.js";
import type { Setup } from "../project/project.js";
import { withHelp } from "../render/text.js";
import { languageOf } from "../syntax/language.js";
import { Positions } from "./positions.js";

/** An editor slows down under more diagnostics than this in one file. */
const MOST = 1000;

export interface Published {
  finding: Finding;
  description: VerifiedDescription;
  diagnostic: Diagnostic;
}

/** One check of an open document. */
export interface Analysis {
  uri: string;
  setup: Setup;
  file: OpenFile;
  positions: Positions;
  problems: Published[];
}

export function analyse(uri: string, name: string, bytes: Uint8Array, setup: Setup): Analysis {
  const safeOnly = !setup.isChosen && languageOf(name, bytes) !== undefined;
  const { file, findings } = check(name, bytes, setup.pickDialect, setup.plan, {
    example: setup.example,
    schema: setup.schema,
    expected: MOST,
    safeOnly,
  });
  const positions = new Positions(bytes);
  const example = setup.example && {
    uri: pathToFileURL(resolve(setup.example.source.name)).href,
    positions: new Positions(setup.example.source.bytes),
  };
  const describe = createDescriber(file);
  const problems: Published[] = [];
  for (const finding of findings) {
    const description = describe(finding);
    const { rule, detail, severity } = finding;
    const related = (description.labels ?? []).map((label) => {
      const place = label.source ? example! : { uri, positions };
      return { message: label.message, location: { uri: place.uri, range: place.positions.range(label) } };
    });
    const diagnostic: Diagnostic = {
      range: positions.range(detail),
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      code: rule.code,
      source: "voll-lint",
      message: withHelp({ ...description, message: `${messageOf(finding, description, file)}: ${description.label}` }),
      ...(rule.url !== undefined && { codeDescription: { href: rule.url } }),
      ...(related.length > 0 && { relatedInformation: related }),
    };
    if (problems.push({ finding, description, diagnostic }) === MOST) break;
  }
  return { uri, setup, file, positions, problems };
}
