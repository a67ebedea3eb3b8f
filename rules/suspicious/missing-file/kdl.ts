import { closest } from "../../../src/diagnostic/suggest.js";
import type { Description, LintFile, Visitor } from "../../../src/lint/rule.js";
import type { Include } from "../../../src/syntax/program.js";
import { nameOf } from "../../compose/shared.js";

/** A path from the home folder or the root belongs to the machine that runs the program. */
const isBeside = ({ base, path }: Include): boolean => base === "folder" && !path.startsWith("/");

export function create(file: LintFile, report: (detail: Include) => void): Visitor | undefined {
  const findIncludes = file.dialect.program?.findIncludes;
  const around = findIncludes && file.around;
  if (!around) return undefined;
  return {
    end() {
      for (const include of findIncludes(file.tree))
        if (!include.isOptional && isBeside(include) && !around.exists(include.path)) report(include);
    },
  };
}

export function describe({ path }: Include, file: LintFile): Description {
  const name = nameOf(path);
  const near = closest(name, file.around!.namesIn(path.slice(0, path.length - name.length)), 2);
  return {
    message: `${file.dialect.program!.name} refuses the file: what it includes here does not exist`,
    label: "there is no such file",
    help: near
      ? `${file.show(near)} lies in its place; rename that file, or name it here`
      : "create it, or add `optional=true` if another program writes it",
  };
}
