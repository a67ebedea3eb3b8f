export const DIALECT_NAMES = ["kv", "voll", "dotenv", "ecf", "kevs", "kdl", "kdl1", "kdl2"] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];

/** A dialect without its version. */
export type Family = Exclude<DialectName, "kdl1" | "kdl2">;

export const FAMILIES: readonly Family[] = ["kv", "voll", "dotenv", "ecf", "kevs", "kdl"];

export const isDialectName = (name: unknown): name is DialectName => DIALECT_NAMES.some((known) => known === name);

export const familyOf = (name: DialectName): Family => (name === "kdl1" || name === "kdl2" ? "kdl" : name);

const BACKUPS = "bak|backup|bk|old|orig|rej|save|tmp|temp|sw[a-p]|un~|patch|diff|log|lock";
const ENCRYPTED = "enc|encrypted|crypt|gpg|pgp|asc|age|sops|vault|cast5|sig|sha256|gz|zip|tar|7z";
const OTHER_SYNTAX =
  "[cm]?[jt]sx?|map|jsonc?|json5|ya?ml|toml|xml|ini|md|html|php|py|pyc|rb|go|rs|exs?|lua|nix|sh|bash|zsh|fish|nu|ps1|bat|cmd|j2|jinja2?|erb|ejs|hbs|tftpl|gotmpl";

/** Names that begin like a `.env` file's and are not one. */
const DOTENV_LOOK_ALIKE = new RegExp(
  `(\\.(${BACKUPS}|${ENCRYPTED}|${OTHER_SYNTAX})([._~-]?[0-9][0-9._~-]*)?|[~#])$`,
  "i",
);

/** macOS resource forks and Emacs lock files carry the name of the file that they stand beside. */
const SIDE_FILE = /^\.[_#]/;

const baseName = (path: string): string => path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);

const EXTENSIONS = new Map<string, DialectName>(
  FAMILIES.map((family) => [family === "dotenv" ? "env" : family, family]),
);

function dialectOfName(name: string): DialectName | undefined {
  const dot = name.lastIndexOf(".");
  if (dot === -1) return undefined;
  return EXTENSIONS.get(name.slice(dot + 1).toLowerCase()) ?? (/^\.env\./i.test(name) ? "dotenv" : undefined);
}

const isLookAlikeName = (name: string): boolean =>
  name.startsWith(".") &&
  (SIDE_FILE.test(name) || name.startsWith(".envrc") || (/^\.env/i.test(name) && DOTENV_LOOK_ALIKE.test(name)));

/** The dialect that a file's name announces. */
export const dialectOfPath = (path: string): DialectName | undefined => dialectOfName(baseName(path));

/** Whether a file only looks like one of ours by its name. */
export const isLookAlike = (path: string): boolean => isLookAlikeName(baseName(path));

/** The dialect in which a walk checks a file of this name, if it does. .pre-commit-hooks.yaml says the same. */
export const dialectOfWalked = (name: string): DialectName | undefined =>
  isLookAlikeName(name) ? undefined : dialectOfName(name);
