import { frameworkIn, LIBRARY, type SignKind } from "./claim.js";
import { codeOf } from "./data.js";
import { findAfter, openLock, versionInRange } from "./versions.js";

const DOTENV = /(?<!\S)gem[ \t(]+["'](dotenv(?:-rails)?)["'](?:, *["']([^"'\n]*)["'])?/g;
const RAILS = /(?<!\S)gem[ \t(]+["'](?:rails|railties|dotenv-rails)["']/;

export const rubySigns: SignKind = (folder) => {
  const file = folder.open("Gemfile") ?? folder.open("gems.rb");
  const gems = file ? [...codeOf(file).matchAll(DOTENV)] : [];
  const gem = gems.find((match) => match[1] === "dotenv-rails") ?? gems[0];
  if (!file || !gem) return [];
  const version = (): string | undefined =>
    findAfter(
      openLock(folder, file.name === "Gemfile" ? "Gemfile.lock" : "gems.locked"),
      "dotenv (",
      /^(\d[\w.]*)\)/,
    ) ?? versionInRange(gem[2] ?? "", "last");
  const reach = RAILS.test(codeOf(file)) ? { title: "Rails", ...frameworkIn(folder.path) } : LIBRARY;
  return [{ loader: "ruby", version, place: { file, at: gem.index }, ...reach }];
};
