import { statSync } from "node:fs";
import type { Summary } from "../diagnostic/diagnostic.js";
import type { Checked } from "../lint/check.js";
import { createDescriber, toDiagnostic } from "../lint/diagnose.js";
import type { Rule } from "../lint/rule.js";
import { repositoryPaths } from "../project/paths.js";
import { type Format, isReadable, type Reporter, type ReporterOptions } from "../render/reporter.js";
import { describeOmitted, joinLines, wrap } from "../render/text.js";
import { VERSION } from "../version.js";
import type { CheckFlags } from "./flags.js";
import { Output } from "./output.js";
import { loadReporter } from "./reporters.js";
import { readableFormat, styleFor } from "./terminal.js";

const SHOWN_PER_FILE = 100;
/** How many findings of a file are worded just to count their fixes. */
const COUNTED_PER_FILE = 10_000;
const STEP_SUMMARY_BYTES = 1024 * 1024;

interface Channel {
  output: Output;
  reporter: Reporter;
  /** How many findings of a file it takes. */
  limit: number;
  saysOmitted: boolean;
  /** Lays out a sentence about a file, if the format has a place for one. */
  note: ((text: string) => string) | undefined;
}

const noteAt =
  (width: number) =>
  (text: string): string =>
    joinLines([...wrap(text, width), ""]);

/** Sends the findings of a run to each place that wants them: the terminal, a file, GitHub's job summary. */
export class RunReport {
  readonly summary: Required<Summary> = {
    files: 0,
    errors: 0,
    warnings: 0,
    fixed: 0,
    fixable: { safe: 0, unsafe: 0, partial: false },
  };
  /** How many findings of a file will be asked for. */
  readonly expected: number;

  private constructor(
    private readonly channels: readonly Channel[],
    private readonly errorsOnly: boolean,
  ) {
    this.expected = Math.max(COUNTED_PER_FILE, ...channels.map((channel) => channel.limit));
    for (const { output, reporter } of channels) output.write(reporter.start?.() ?? "");
  }

  static async open(flags: CheckFlags, terminal: Output, rules: readonly Rule[]): Promise<RunReport> {
    const channels: Channel[] = [];
    const repositoryPath = repositoryPaths();
    const optionsFor = async (output: Output): Promise<ReporterOptions> => ({
      ...(await styleFor(flags, output, output !== terminal)),
      rules,
      version: VERSION,
      repositoryPath,
    });
    const add = async (format: Format, output: Output): Promise<void> => {
      const saysOmitted = isReadable(format);
      const limit = saysOmitted
        ? (flags.maxDiagnostics ?? SHOWN_PER_FILE)
        : format === "short"
          ? flags.maxDiagnostics
          : undefined;
      const options = await optionsFor(output);
      channels.push({
        output,
        reporter: await loadReporter(format, options),
        limit: limit || Infinity,
        saysOmitted,
        note: saysOmitted ? noteAt(options.width) : undefined,
      });
    };

    const isGithub = flags.format === "github" || (flags.format === undefined && process.env.GITHUB_ACTIONS === "true");
    const format = flags.format ?? readableFormat();
    if (flags.output !== undefined) await add(format, Output.file(flags.output, "w"));
    const isOwnFormat = flags.output === undefined ? format !== "github" : isReadable(format);
    await add(isOwnFormat ? format : readableFormat(), terminal);
    if (isGithub && (flags.output === undefined || flags.format === undefined)) await add("github", terminal);

    const summaryPath = isGithub ? process.env.GITHUB_STEP_SUMMARY : undefined;
    if (summaryPath) {
      const output = Output.file(summaryPath, "a");
      const { stepSummary } = await import("../render/step-summary.js");
      const reporter = stepSummary(await optionsFor(output), STEP_SUMMARY_BYTES - statSync(summaryPath).size);
      channels.push({ output, reporter, limit: Infinity, saysOmitted: false, note: reporter.note });
    }
    return new RunReport(channels, flags.quiet === true);
  }

  /** `notes` are sentences about the file, which follow its findings. */
  add(checked: Checked, notes?: readonly string[]): void {
    this.addFindings(checked);
    if (notes) for (const text of notes) this.addNote(text);
  }

  private addNote(text: string): void {
    for (const { output, note } of this.channels) {
      if (note) output.write(note(text));
      if (output.terminal) output.flush();
    }
    if (!this.channels.some((channel) => channel.saysOmitted)) printNote(text);
  }

  private addFindings({ file, findings, errors, warnings }: Checked): void {
    const { summary } = this;
    summary.files++;
    summary.errors += errors;
    summary.warnings += warnings;
    const total = this.errorsOnly ? errors : errors + warnings;
    if (total === 0) return;

    const sources = new Map([file.example?.source ?? file.source, file.source].map((source) => [source.name, source]));
    const describe = createDescriber(file);
    let taken = 0;
    for (const finding of findings) {
      const takers = this.channels.filter((channel) => taken < channel.limit && !channel.output.isClosed);
      if (takers.length === 0 && taken >= COUNTED_PER_FILE) break;
      const wording = describe(finding);
      if (wording.fix) summary.fixable[wording.fix.safe ? "safe" : "unsafe"]++;
      const diagnostic = takers.length > 0 ? toDiagnostic(finding, wording, file) : undefined;
      for (const { output, reporter } of takers) output.write(reporter.report(diagnostic!, sources));
      if (++taken === this.expected) break;
    }
    summary.fixable.partial ||= taken < total;
    for (const { output, limit, saysOmitted } of this.channels) {
      if (saysOmitted && total > limit) output.write(joinLines([describeOmitted(total - limit, file.source.name), ""]));
      if (output.terminal) output.flush();
    }
  }

  close(): void {
    const isSilent = this.errorsOnly && this.summary.errors === 0;
    for (const { output, reporter, saysOmitted } of this.channels) {
      if (!(saysOmitted && (isSilent || this.summary.files === 0))) output.write(reporter.end(this.summary));
    }
    for (const { output } of this.channels) output.close();
  }
}

/** Says something on standard error, where it disturbs no program that reads the report. */
export function printNote(text: string): void {
  const stderr = Output.standard(2);
  stderr.write(joinLines(wrap(text, Infinity)));
  stderr.flush();
}
