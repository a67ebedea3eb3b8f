import { plural } from "../diagnostic/diagnostic.js";
import { LOADERS } from "../loaders/models/index.js";
import { Readings } from "../lint/readings.js";
import type { Rule } from "../lint/rule.js";
import { failure } from "../project/failure.js";
import type { Style } from "../render/reporter.js";
import { joinLines, wrap } from "../render/text.js";
import { widthOf } from "../render/width.js";
import { holdsMask } from "../secrets/carried.js";
import { printable } from "../source/printable.js";
import { type Span, spanAt } from "../source/span.js";
import { byteString, findInvalid } from "../source/utf8.js";
import { cite, handsOn, type Reader } from "../syntax/reader.js";
import type { Loader } from "../syntax/loader.js";
import { readTree, type Tree } from "../syntax/tree.js";
import { EXIT } from "./failures.js";
import type { InputFlags } from "./flags.js";
import { openInput } from "./input.js";
import { Output } from "./output.js";
import { styleFor } from "./terminal.js";

const plainTitle = ({ title }: Loader): string => title.replaceAll("`", "");

function listLoaders(): string[] {
  return [
    ...Object.values(LOADERS).map(
      (loader) => `${loader.name.padEnd(14)} ${plainTitle(loader).padEnd(22)} ${loader.version}`,
    ),
    "",
    "`laravel` is another name for `phpdotenv`. Name the readers of a file with `--loader`, or see what each would get",
    "with `voll-lint loaders .env`.",
  ];
}

function describeReaders(name: string, known: readonly Reader[], whyNone: string): string[] {
  if (known.length === 0) return [`No loader is known for ${name}: ${whyNone}.`];
  return [
    `${name} is read by:`,
    ...known.map(({ loader, title, sign, keys }) => {
      const why = sign ? `detected from ${printable(cite(sign))}` : "named by `--loader` or the `loader` setting";
      return `  ${loader.name.padEnd(14)} ${title.replaceAll("`", "")}, ${why}${keys ? `, for ${keys.description}` : ""}`;
    }),
  ];
}

/** Each key at its last entry, broken lines included. */
function keysOf({ source, bytes, root, faults }: Tree): [string, Span][] {
  const broken = faults.flatMap((fault): [string, Span][] => {
    const line = source.lineAround(fault.start);
    const match = /^(\s*(?:export\s+)?)([\w.-]+)\s*(?:[=:]|$)/.exec(
      byteString(bytes, line.start, Math.min(line.end, line.start + 200)),
    );
    return match && !holdsMask(source, spanAt(line.start, match[1]!.length + match[2]!.length))
      ? [[match[2]!, line]]
      : [];
  });
  const sound = root.children.map((node): [string, Span] => [node.key!, node]);
  const inOrder = (a: [string, Span], b: [string, Span]): number => a[1].start - b[1].start;
  return [...new Map([...broken, ...sound].sort(inOrder))].sort(inOrder);
}

export function describeDifferences(
  tree: Tree,
  known: readonly Reader[],
  { colors, showSecrets, width }: Style,
): string[] {
  const readings = new Readings(tree.source, Object.values(LOADERS), showSecrets);
  const nameOf = (loader: Loader, key?: string): string =>
    loader.name +
    (known.some((each) => each.loader === loader && (key === undefined || handsOn(each, key))) ? "*" : "");
  const lines: string[] = [];
  for (const [loader, { refusal }] of readings.readings)
    if (refusal)
      lines.push(`${nameOf(loader)} refuses the file at line ${readings.lineOf(refusal)}: ${refusal.reason}.`);
  if (lines.length > 0) lines.push("");
  let count = 0;
  for (const [key, entry] of keysOf(tree)) {
    const groups = readings
      .groupsFor(key, entry)
      .map(({ loaders, text, variant = "" }) => ({ loaders, text: text + variant }));
    if (groups.length < 2) continue;
    count++;
    lines.push(`${colors.path(printable(key))} (line ${tree.source.lineAt(entry.start)})`);
    const column = Math.min(40, Math.max(...groups.map(({ text }) => widthOf(text))));
    for (const { loaders, text } of groups) {
      const [first, ...rest] = wrap(
        loaders.map((loader) => nameOf(loader, key)).join(", "),
        Math.max(20, width - column - 4),
      );
      lines.push(
        `  ${text}${" ".repeat(Math.max(0, column - widthOf(text)))}  ${first}`,
        ...rest.map((line) => `${" ".repeat(column + 4)}${line}`),
      );
    }
    lines.push("");
  }
  const starred = known.length > 0 && lines.length > 0 ? " A * marks a reader of this file." : "";
  return [
    ...lines,
    `In an empty environment, the loaders disagree on ${count === 0 ? "no key" : plural(count, "key")}.${starred}`,
  ];
}

export async function runLoaders(file: string | undefined, flags: InputFlags, rules: readonly Rule[]): Promise<number> {
  const output = Output.standard(1);
  let lines = listLoaders();
  if (file !== undefined) {
    const { name, bytes, setup } = await openInput(file, flags, rules, "dotenv");
    const tree = readTree(name, bytes, setup.pickDialect(bytes));
    const { loaders, title } = tree.dialect;
    if (!loaders)
      throw failure(`loaders read dotenv files, and \`${name}\` is ${title}`, "if it is one, pass `--dialect dotenv`");
    if (!tree.source.isText || findInvalid(bytes, 0, bytes.length))
      throw failure(
        `what loaders get cannot be told, since \`${name}\` is not UTF-8 text`,
        "save it as UTF-8; `voll-lint check` shows where it is not",
      );
    const known = loaders.readers ?? [];
    const whyNone = !setup.wantsLoaders
      ? "detection is off"
      : file === "-" && flags.stdinFilename === undefined
        ? "detection needs `--stdin-filename`"
        : "nothing beside it or at its project's root names one";
    lines = [
      ...describeReaders(printable(name), known, whyNone),
      "",
      ...describeDifferences(tree, known, await styleFor(flags, output)),
    ];
  }
  output.write(joinLines(lines));
  output.flush();
  return EXIT.clean;
}
