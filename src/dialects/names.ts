export const DIALECT_NAMES = ["kv", "voll", "dotenv", "ecf", "kevs", "kdl", "kdl1", "kdl2"] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];

/** A dialect without its version. */
export type Family = Exclude<DialectName, "kdl1" | "kdl2">;

export const FAMILIES: readonly Family[] = ["kv", "voll", "dotenv", "ecf", "kevs", "kdl"];

export const isDialectName = (name: unknown): name is DialectName => DIALECT_NAMES.some((known) => known === name);

export const familyOf = (name: DialectName): Family => (name === "kdl1" || name === "kdl2" ? "kdl" : name);

// These patterns are also written into .pre-commit-hooks.yaml, so they keep to what Python's `re` reads alike.
export const BY_EXTENSION = /\.(kv|voll|ecf|kevs|kdl|env)$/i;
export const BY_PREFIX = /^\.env\./i;

const BACKUPS = "bak|backup|bk|old|orig|rej|save|tmp|temp|sw[a-p]|un~|patch|diff|log|lock";
const ENCRYPTED = "enc|encrypted|crypt|gpg|pgp|asc|age|sops|vault|cast5|sig|sha256|gz|zip|tar|7z";
const OTHER_SYNTAX =
  "[cm]?[jt]sx?|map|jsonc?|json5|ya?ml|toml|xml|ini|md|html|php|py|pyc|rb|go|rs|exs?|lua|nix|sh|bash|zsh|fish|nu|ps1|bat|cmd|j2|jinja2?|erb|ejs|hbs|tftpl|gotmpl";

/** Names that begin like a `.env` file's and are not one. */
export const DOTENV_LOOK_ALIKE = new RegExp(
  `(\\.(${BACKUPS}|${ENCRYPTED}|${OTHER_SYNTAX})([._~-]?[0-9][0-9._~-]*)?|[~#])$`,
  "i",
);

/** macOS resource forks and Emacs lock files carry the name of the file that they stand beside. */
export const SIDE_FILE = /^\.[_#]/;

const baseName = (path: string): string => path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);

/** The dialect that a file's name announces. */
export function dialectOfPath(path: string): DialectName | undefined {
  const name = baseName(path);
  const extension = BY_EXTENSION.exec(name)?.[1]!.toLowerCase();
  if (isDialectName(extension)) return extension;
  return extension === "env" || BY_PREFIX.test(name) ? "dotenv" : undefined;
}

/** Whether a file only looks like one of ours by its name. */
export function isLookAlike(path: string): boolean {
  const name = baseName(path);
  if (!name.startsWith(".")) return false;
  return SIDE_FILE.test(name) || name.startsWith(".envrc") || (/^\.env/i.test(name) && DOTENV_LOOK_ALIKE.test(name));
}
