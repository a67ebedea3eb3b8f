import { realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { plural } from "../diagnostic/diagnostic.js";
import { dialectOfPath, dialectOfWalked } from "../dialects/names.js";
import type { Level, Rule } from "../lint/rule.js";
import { findRule, isMistake, type Mistake, parseLevel, type Settings } from "../lint/settings.js";
import { failure } from "../project/failure.js";
import { Project, readExample } from "../project/project.js";
import { type Target, Walker } from "../project/walk.js";
import { Checker } from "./checker.js";
import type { CheckFlags } from "./flags.js";
import { Output } from "./output.js";
import { printNote, RunReport } from "./report.js";
import { EXIT, reportTrouble } from "./trouble.js";

const STDIN = "-";

function settingsOf(flags: readonly string[], rules: readonly Rule[]): Settings {
  const levels = new Map<string, Level>();
  for (const flag of flags) {
    const take = <T extends object | string>(result: T | Mistake): T => {
      if (isMistake(result)) throw failure(`in \`--rule ${flag}\`, ${result.message}`, result.help);
      return result;
    };
    const [id = "", ...level] = flag.split("=");
    const rule = take(findRule(rules, id));
    if (level.length === 0)
      throw failure(`\`--rule ${flag}\` gives no level`, `write \`--rule ${id}=off\`, \`=warn\` or \`=error\``);
    levels.set(rule.name, take(parseLevel(level.join("="))));
  }
  return { levels, options: new Map() };
}

function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Opening the output empties it, so it must not be a file that this run or another would check. */
async function refuseToOverwrite(
  output: string,
  inputs: readonly (string | false | undefined)[],
  project: Project,
): Promise<void> {
  const identity = identityOf(output);
  if (identity === undefined) return;
  const path = realpathSync(output);
  const isChecked =
    dialectOfWalked(basename(path)) ?? project.configuredDialect(path, await project.configFor(dirname(path)));
  if (isChecked || inputs.some((input) => input && identityOf(input) === identity)) {
    throw failure(
      `\`--output\` would overwrite \`${output}\`, which is a configuration file`,
      "name another file for the report",
    );
  }
}

export async function runCheck(given: readonly string[], flags: CheckFlags, rules: readonly Rule[]): Promise<number> {
  const paths = given.length > 0 ? [...new Set(given)] : [flags.stdinFilename === undefined ? "." : STDIN];
  const mendsStdin = (flags.fix || flags.unsafeFixes) && !flags.diff && paths.includes(STDIN);
  if (mendsStdin && paths.length > 1)
    throw failure("standard input cannot be mended together with files", "run `voll-lint --fix -` by itself");
  if (flags.example !== undefined) await readExample(resolve(flags.example), dialectOfPath(flags.example) ?? "kv");
  const project = await Project.open(rules, {
    config: flags.config,
    dialect: flags.dialect,
    settings: settingsOf(flags.rule ?? [], rules),
    excludes: flags.exclude ?? [],
    example: flags.example,
    isExampleForAll:
      flags.example !== undefined && !flags.hook && paths.every((path) => path === STDIN || identityOf(path)),
  });
  if (flags.output !== undefined)
    await refuseToOverwrite(flags.output, [...paths, flags.example, flags.config], project);

  // Standard output carries one thing only: the mended text, or the diff, or the report.
  const stdout = Output.standard(1);
  const report = await RunReport.open(flags, mendsStdin || flags.diff ? Output.standard(2) : stdout, rules);
  const checker = new Checker(
    flags,
    project,
    report,
    stdout,
    flags.diff ? await (await import("./diff.js")).diffPrinter(flags, stdout) : undefined,
  );
  const { troubles } = checker;
  const seen = new Set<string>();
  const isNew = (target: Target): boolean =>
    paths.length === 1 || seen.size < seen.add(target.path).size || typeof target.location !== "string";
  const walker = new Walker(
    project,
    (target) => (isNew(target) ? checker.check(target) : undefined),
    (error) => troubles.add(error),
  );
  for (const path of paths)
    await (path === STDIN ? checker.checkStandardInput() : walker.add(path, flags.hook === true));
  stdout.flush();
  report.close();

  const { files, errors, warnings } = report.summary;
  const hasTooManyWarnings = warnings > (flags.maxWarnings ?? Infinity);
  if (hasTooManyWarnings)
    printNote(`Found ${plural(warnings, "warning")}, and --max-warnings allows ${flags.maxWarnings}.`);
  if (troubles.size > 0) {
    await reportTrouble(troubles, flags);
    return EXIT.trouble;
  }
  if (files === 0 && !flags.hook)
    printNote("No files to check: found no *.kv, *.voll, .env, *.ecf, *.kevs or *.kdl file that is not excluded.");
  return errors > 0 || hasTooManyWarnings ? EXIT.findings : EXIT.clean;
}
