import type { EnvFileItem } from "../../../src/compose/types.js";
import type { ComposeView } from "../../../src/compose/view.js";
import { closest } from "../../../src/diagnostic/suggest.js";
import type { ComposePart, LintFile } from "../../../src/lint/rule.js";
import type { Span } from "../../../src/source/span.js";
import { decode } from "../../../src/source/utf8.js";
import { dialectOfWalked, isTemplateName } from "../../../src/syntax/names.js";
import { COMPOSE, finding, nameOf } from "../../compose/shared.js";

interface Missing extends Span {
  path: string;
  /** The paths of all env files that services get. */
  named: ReadonlySet<string | undefined>;
}

/** Portainer writes this file from the variables of a stack. */
const MADE_BY_HOST = "stack.env";

const itemsOf = ({ projects }: ComposeView): EnvFileItem[] =>
  projects.flatMap(({ services }) => [...services.values()].flatMap(({ envFiles }) => envFiles));

/** Each missing file is told once. An item counts only if its file is missing however the Compose file is run. */
function missingIn(view: ComposeView): Missing[] {
  if (isTemplateName(view.file.path)) return [];
  const items = itemsOf(view).filter(({ file }) => file === view.file);
  const isFine = ({ path, isRequired, envFile }: EnvFileItem): boolean =>
    path === undefined || !isRequired || envFile !== undefined || nameOf(path) === MADE_BY_HOST || !view.isLost(path);
  const fine = new Set(items.filter(isFine).map(({ span }) => span.start));
  const named = new Set(itemsOf(view).map(({ path }) => path));
  const missing = new Map<string, Missing>();
  for (const { span, path } of items.sort((a, b) => a.span.start - b.span.start)) {
    if (fine.has(span.start) || missing.has(path!)) continue;
    fine.add(span.start);
    const written = decode(view.file.source.bytes, span.start, span.end);
    if (!view.existsFromAbove(written)) missing.set(path!, { start: span.start, end: span.end, path: path!, named });
  }
  return [...missing.values()];
}

/** A file of nearly that name, or else the only env file there that no service gets. */
function standIn({ path, named }: Missing, file: LintFile): string | undefined {
  const name = nameOf(path);
  const folder = path.slice(0, -name.length);
  const names = file.around?.namesIn(folder) ?? [];
  const spare = names.filter(
    (each) => dialectOfWalked(each) === "dotenv" && each !== ".env" && !named.has(folder + each),
  );
  return (
    closest(name, names, 2) ??
    names.find((each) => each === `${name}.txt`) ??
    (spare.length === 1 ? spare[0] : undefined)
  );
}

export const inCompose: ComposePart<Missing> = {
  isFatal: true,
  takesErrorLevel: true,
  refuserOf: () => COMPOSE,
  create: finding(missingIn),
  describe(missing, file) {
    const near = standIn(missing, file);
    return {
      message: "Docker Compose will not start: this `env_file` does not exist",
      label: "there is no such file",
      help: near
        ? `${file.show(near)} lies in its place; rename that file, or name it here`
        : "create it, or give the item as `path:` with `required: false`",
    };
  },
};
