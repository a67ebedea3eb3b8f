import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Ignore } from "ignore";
import { findRepositoryRoot, pathWithin, upFrom } from "./paths.js";

/** The .gitignore files in force, innermost first. */
export type Ignores = readonly { folder: string; rules: Ignore }[];

export async function withGitignore(outer: Ignores, folder: string): Promise<Ignores> {
  let text: string;
  try {
    const path = join(folder, ".gitignore");
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return outer;
    text = readFileSync(path, "utf8");
  } catch {
    // Git too goes on without a .gitignore that it cannot read.
    return outer;
  }
  const { default: ignore } = await import("ignore");
  return [{ folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }, ...outer];
}

export function isIgnoredFolder(ignores: Ignores, path: string): boolean {
  for (const { folder, rules } of ignores) {
    const { ignored, unignored } = rules.test(`${pathWithin(folder, path)}/`);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules from above a folder, up to its repository's root. A folder that was asked for by name is not ignored. */
export async function ignoresAbove(folder: string): Promise<Ignores> {
  const root = findRepositoryRoot(folder);
  const above = [...upFrom(folder)];
  let ignores: Ignores = [];
  for (const at of above.slice(1, above.indexOf(root ?? folder) + 1).toReversed())
    ignores = await withGitignore(ignores, at);
  return isIgnoredFolder(ignores, folder) ? [] : ignores;
}
