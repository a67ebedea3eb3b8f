import type { EnvEntry, EnvFile, Scope, Use } from "../../../src/compose/types.js";
import type { ComposeView } from "../../../src/compose/view.js";
import { closest } from "../../../src/diagnostic/suggest.js";
import type { ComposePart, Description, LintFile } from "../../../src/lint/rule.js";
import { replace, type Span } from "../../../src/source/span.js";
import { isTemplateName } from "../../../src/syntax/names.js";
import { accidentAt } from "../../compose/accidental-dollar.js";
import { finding, labelAt, nameOf, viewOf } from "../../compose/shared.js";
import { rewrite } from "../../shared/describing.js";
import { commentedKeys, isUsualInEnvironment, nameSpanOf } from "./shared.js";

/** A search for a near miss goes through every key. */
const MOST_SEARCHES = 20;
const FEWEST_OPTIONS = 5;
/** Fields that a shell in the container may run. */
const COMMANDS = ["command", "entrypoint", "test"];

/** The env files that bear on a Compose file's variables. */
interface Sources {
  /** The name of the file that should set a variable: `.env`, as a rule. */
  home: string;
  /** The files that fill in variables, and their templates. */
  own: EnvFile[];
  /** The files that services get, and their templates. */
  passed: EnvFile[];
  /** Files that may be given with `--env-file`, or copied to `.env`. */
  others: EnvFile[];
}

interface Unset extends Span {
  use: Use;
  sources: Sources;
  /** The entry that sets it in a file that Compose does not use for this. */
  elsewhere: EnvEntry | undefined;
  isPassed: boolean;
  /** How many findings come before it. */
  rank: number;
}

function sourcesOf(view: ComposeView, scopes: readonly Scope[]): Sources {
  const withTemplates = (paths: Map<string, EnvFile | undefined>): EnvFile[] =>
    [...paths].flatMap(([path, file]) => [...(file ? [file] : []), ...view.templatesOf(path)]);
  const own = withTemplates(new Map(scopes.flatMap(({ envFiles }) => envFiles.map(({ path, file }) => [path, file]))));
  const items = view.projects.flatMap(({ services }) => [...services.values()].flatMap(({ envFiles }) => envFiles));
  const paths = new Map(items.flatMap(({ path, envFile }) => (path === undefined ? [] : [[path, envFile] as const])));
  // A file such as `.env.prod` is often both an `env_file` and what `--env-file` names.
  for (const path of paths.keys()) if (view.isPassedByHand(path)) paths.delete(path);
  const passed = withTemplates(paths).filter((file) => !own.includes(file));
  const known = new Set([...own, ...passed]);
  const others = view.neighbours.filter((file) => !known.has(file));
  return { home: nameOf(scopes[0]!.envFiles.at(-1)?.path ?? ".env"), own, passed, others };
}

const entriesByName = (files: readonly EnvFile[]): Map<string, EnvEntry> =>
  new Map(files.toReversed().flatMap(({ entries }) => entries.map((entry) => [entry.name, entry])));

const withOuter = (scope: Scope): Scope[] => [...(scope.outer ? withOuter(scope.outer) : []), scope];

/** The keys that a file offers in comments. Outside a template, a few of them are more likely switched off by mistake. */
function optionsOf(file: EnvFile): string[] {
  const keys = commentedKeys(file);
  return isTemplateName(file.path) || keys.length >= FEWEST_OPTIONS ? keys : [];
}

function* unsetIn(view: ComposeView): Generator<Unset> {
  const { file, projects } = view;
  const scopes = projects
    .flatMap(({ scopes: all, invocation }) => (invocation.isStack ? [] : all.filter(({ files }) => files.has(file))))
    .flatMap(withOuter);
  const isUnset = ({ name }: Use): boolean =>
    !isUsualInEnvironment(name) && !scopes.some(({ variables }) => variables.has(name));
  const uses = file.uses.filter((use) => use.form === "plain" && isUnset(use));
  // A template of a Compose file is run under another name, with env files that its user makes.
  if (scopes.length === 0 || uses.length === 0 || isTemplateName(file.path)) return;

  const envFiles = scopes.flatMap((scope) => scope.envFiles);
  // A file that is named and is not there may set anything, and so may one that is too large or is no text.
  const isUnknown = ({ path, file: env, isNamed }: Scope["envFiles"][number]): boolean =>
    env ? !env.source.isText : isNamed || view.exists(path);
  if (envFiles.some(isUnknown)) return;
  const sources = sourcesOf(view, scopes);
  const [own, passed, others] = [sources.own, sources.passed, sources.others].map(entriesByName);
  const isHomeLost = projects
    .flatMap(({ services }) => [...services.values()])
    .some((service) =>
      service.envFiles.some(
        ({ path, isRequired }) => isRequired && envFiles.some((each) => each.path === path) && view.isLost(path!),
      ),
    );
  const told = new Set([
    ...file.uses.filter(({ form }) => form === "required").map(({ name }) => name),
    ...[...sources.own, ...sources.others].flatMap(optionsOf),
  ]);
  let rank = 0;
  for (const use of uses) {
    const { name, span } = use;
    if (told.has(name) || own!.has(name) || (others!.has(name) && !isHomeLost)) continue;
    const elsewhere = passed!.get(name) ?? others!.get(name);
    if (!elsewhere && (sources.own.length === 0 || view.isDocumented(name))) continue;
    if (accidentAt(use, view) || view.isSetOutside(name)) continue;
    told.add(name);
    yield { start: span.start, end: span.end, use, sources, elsewhere, isPassed: passed!.has(name), rank: rank++ };
  }
}

/** The key that a name most likely misspells. Names that differ in a number or a short word are siblings, and no typos. */
function nearMiss(name: string, { own }: Sources, used: readonly Use[]): EnvEntry | undefined {
  const entries = entriesByName(own);
  const withoutDigits = (text: string): string => text.replace(/\d+/g, "");
  const near = closest(name, entries.keys(), name.length > 12 ? 2 : 1);
  if (near === undefined || withoutDigits(near) === withoutDigits(name)) return undefined;
  const isPlainSlip = closest(name, [near], 1) !== undefined;
  return isPlainSlip || !used.some((use) => use.name === near) ? entries.get(near) : undefined;
}

function describe({ use, sources, elsewhere, isPassed, rank }: Unset, file: LintFile): Description {
  const { name, field } = use;
  const nameSpan = nameSpanOf(use);
  const isMasked = file.isMasked(nameSpan);
  const subject = isMasked ? "this variable" : file.show(name);
  const spelled = isMasked ? "NAME" : name;
  const home = file.show(sources.home);
  const label = "Compose puts an empty string here";
  const isCommand = COMMANDS.includes(field.at(-1) ?? "");
  const forShell = `if the container's shell is to fill it in, write ${file.show(`$$${spelled}`)}`;
  if (elsewhere) {
    const other = file.show(nameOf(elsewhere.file.path));
    const move = `move the key to ${home}, or run Compose with ${file.show(`--env-file ${nameOf(elsewhere.file.path)}`)}`;
    return {
      message: isPassed
        ? `${subject} is set only in an \`env_file\`, and Docker Compose fills in variables from the shell and ${home} alone`
        : `${subject} is set only in ${other}, which Docker Compose does not read`,
      label,
      labels: [labelAt(elsewhere, isPassed ? "only the container gets this" : "it is set here", file)],
      help: isPassed && isCommand ? `${forShell}; otherwise ${move}` : move,
    };
  }
  const message = `${subject} has no default, and nothing in the project sets it`;
  const near = isMasked || rank >= MOST_SEARCHES ? undefined : nearMiss(name, sources, viewOf(file).file.uses);
  if (near) {
    const labels = [labelAt(near, "this key is nearly the same", file)];
    return {
      message,
      label,
      labels,
      ...rewrite(`use \`${near.name}\``, [replace(nameSpan, near.name)], "if that key is meant,"),
    };
  }
  const add = `set it in ${file.show(nameOf(sources.own[0]!.path))}, or write ${file.show(`\${${spelled}:-}`)} if it may be empty`;
  return { message, label, help: isCommand ? `${forShell}; otherwise ${add}` : add };
}

export const inCompose: ComposePart<Unset> = {
  isFatal: true,
  takesErrorLevel: true,
  create: finding(unsetIn),
  describe,
};
