import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { plural } from "../diagnostic/diagnostic.js";
import { dialectOfPath } from "../dialects/names.js";
import { check } from "../lint/check.js";
import { mend } from "../lint/fix.js";
import type { Level, Rule } from "../lint/rule.js";
import { findRule, isMistake, type Mistake, parseLevel, type Settings } from "../lint/settings.js";
import { failure } from "../project/failure.js";
import { isKivyLayout } from "../project/kivy.js";
import { Project, readExample, type Setup } from "../project/project.js";
import { borrowFile, readStandardInput } from "../project/read.js";
import { type Target, Walker } from "../project/walk.js";
import { replaceFile } from "../project/write.js";
import { sameBytes } from "../source/splice.js";
import { type CheckFlags, STDIN_NAME } from "./flags.js";
import { Output } from "./output.js";
import { RunReport } from "./report.js";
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

function identityOf(path: string | Buffer): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Opening the output would empty a file before it is read. */
function refuseToOverwrite(flags: CheckFlags, targets: readonly Target[]): void {
  const output = flags.output === undefined ? undefined : identityOf(flags.output);
  if (output === undefined) return;
  const inputs = [
    flags.example,
    ...new Set(targets.map((target) => target.config?.path)),
    ...targets.map((target) => target.location),
  ];
  if (dialectOfPath(flags.output!) || inputs.some((path) => path !== undefined && identityOf(path) === output)) {
    throw failure(
      `\`--output\` would overwrite \`${flags.output}\`, which is a configuration file`,
      "name another file for the report",
    );
  }
}

async function findTargets(
  paths: readonly string[],
  flags: CheckFlags,
  project: Project,
  troubles: Set<unknown>,
): Promise<Target[]> {
  const walker = new Walker(project, (error) => troubles.add(error));
  for (const path of paths) {
    if (path !== STDIN) {
      await walker.add(path, flags.hook === true);
      continue;
    }
    const name = flags.stdinFilename ?? STDIN_NAME;
    const place = resolve(name);
    const config = await project.configFor(dirname(place));
    walker.targets.push({ name, path: place, location: STDIN, config, dialect: dialectOfPath(name), isFound: false });
  }
  return walker.targets;
}

export async function runCheck(given: readonly string[], flags: CheckFlags, rules: readonly Rule[]): Promise<number> {
  const paths = given.length > 0 ? [...new Set(given)] : [flags.stdinFilename === undefined ? "." : STDIN];
  const mends = flags.fix || flags.unsafeFixes || flags.diff;
  const mendsStdin = mends && !flags.diff && paths.includes(STDIN);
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
  // A set, because a broken configuration is met once for each file below it.
  const troubles = new Set<unknown>();
  const targets = await findTargets(paths, flags, project, troubles);
  refuseToOverwrite(flags, targets);

  // Standard output carries one thing only: the mended text, or the diff, or the report.
  const stdout = Output.standard(1);
  const report = await RunReport.open(flags, mendsStdin || flags.diff ? Output.standard(2) : stdout, rules);
  const showDiff = flags.diff ? await (await import("./diff.js")).diffPrinter(flags, stdout) : undefined;

  function mendTarget(target: Target, bytes: Uint8Array, { grammar, plan, example }: Setup): Uint8Array {
    const mended = mend(target.name, bytes, grammar, plan, { example, unsafe: flags.unsafeFixes === true });
    const isChanged = !sameBytes(mended.bytes, bytes);
    if (showDiff) {
      if (isChanged) showDiff(target.name, bytes, mended.bytes, grammar);
      return bytes;
    }
    try {
      if (target.location === STDIN) stdout.writeBytes(mended.bytes);
      else if (isChanged) replaceFile(target.location, target.name, mended.bytes);
    } catch (error) {
      troubles.add(error);
      return bytes;
    }
    report.summary.fixed += mended.count;
    return mended.bytes;
  }

  function checkTarget(target: Target, setup: Setup): void {
    const { name, location } = target;
    let bytes = location === STDIN ? readStandardInput(name) : borrowFile(location, name);
    if (location === STDIN && flags.stdinFilename !== undefined && project.isExcluded(target.path, target.config)) {
      return mendsStdin ? stdout.writeBytes(bytes) : undefined;
    }
    if (target.isFound && target.dialect === "kv" && !setup.isChosen && isKivyLayout(bytes)) return;
    if (mends) bytes = mendTarget(target, bytes, setup);
    const options = {
      example: setup.example,
      showSecrets: flags.showSecrets,
      errorsOnly: flags.quiet,
      expected: report.expected,
    };
    report.add(check(name, bytes, setup.grammar, setup.plan, options));
  }

  for (const target of targets) {
    try {
      const setup = project.setupFor(target.path, target.config, target.dialect);
      checkTarget(target, setup instanceof Promise ? await setup : setup);
    } catch (error) {
      troubles.add(error);
    }
  }
  stdout.flush();
  report.close();

  const { files, errors, warnings } = report.summary;
  const hasTooManyWarnings = warnings > (flags.maxWarnings ?? Infinity);
  if (hasTooManyWarnings) note(`Found ${plural(warnings, "warning")}, and --max-warnings allows ${flags.maxWarnings}.`);
  if (troubles.size > 0) {
    await reportTrouble(troubles, flags);
    return EXIT.trouble;
  }
  if (files === 0 && !flags.hook)
    note("No files to check: found no *.kv, *.voll, .env, *.ecf, *.kevs or *.kdl file that is not excluded.");
  return errors > 0 || hasTooManyWarnings ? EXIT.findings : EXIT.clean;
}

function note(text: string): void {
  const stderr = Output.standard(2);
  stderr.write(`${text}\n`);
  stderr.flush();
}
