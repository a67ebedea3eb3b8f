import type { LoaderName } from "../syntax/loader-names.js";

/** A place where a Compose file, a unit or a script names a dotenv file. */
export interface Mention {
  name: LoaderName;
  /** As written, without quotes. */
  path: string;
}

const LONGEST_LINE = 4000;
/** The line is read again for each of its flags. */
const MOST_FLAGS = 32;

export const isComposeFile = (name: string): boolean => /^(?:docker-)?compose(?:[.-][\w.-]+)?\.ya?ml$/.test(name);

export const isScript = (name: string): boolean =>
  /\.(?:sh|bash|mk|service)$|\.service\.\w+$|^(?:(?:GNU)?[Mm]akefile|\.?[Jj]ustfile|Procfile|Taskfile\.ya?ml|\.envrc)$/.test(
    name,
  );

const unquoted = (text: string): string => text.trim().replace(/["']/g, "");

const linesOf = (text: string): string[] =>
  text.split(/\r?\n/).map((line) => (line.length > LONGEST_LINE ? "" : line.replace(/(?:^|\s)#.*/, "")));

/** The values of `env_file`, in any of its forms. Reading the lines spares every run a YAML parser. */
export function inComposeFile(text: string): Mention[] {
  const lines = linesOf(text);
  const mentions: Mention[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, indent, rest] = /^(\s*(?:- )?)["']?env_file["']?\s*:(.*)/.exec(lines[at]!) ?? [];
    if (indent === undefined) continue;
    let block = rest!.replace(/^\s*&\S+/, "");
    const goesOn = (line: string): boolean =>
      line.search(/\S|$/) > indent.length || !/\S/.test(line) || line.startsWith("- ", indent.length);
    while (at + 1 < lines.length && goesOn(lines[at + 1]!)) block += `\n${lines[++at]}`;
    const isLong = /\bpath\s*:/.test(block);
    for (const item of block.split(isLong ? /^[ \t]*-\s|\}\s*,/m : /^[ \t]*-\s|[[\],]/m)) {
      const path = unquoted(/\bpath\s*:((?:\$\{[^}]{0,200}\}|[^\n,}])*)/.exec(item)?.[1] ?? item);
      // With `format: raw`, Compose reads the file as `docker run` does.
      if (path !== "") mentions.push({ name: /\bformat\s*:\s*["']?raw/.test(item) ? "docker" : "compose", path });
    }
  }
  return mentions;
}

const CALL = String.raw`\$\([^()]*\)`;
// Text in quotes can be matched in one way only, or a quote that is never closed would take exponential time.
const WORD = String.raw`((?:${CALL}|"(?:${CALL}|(?!${CALL})[^"])*"|'[^']*'|[^\s;&|()"'])+)`;
const ENV_FILE = new RegExp(String.raw`--env-file(?:-if-exists)?[= ]\s*${WORD}`, "g");
const SOURCED = new RegExp(String.raw`(?:^[\s@-]*|[;&|({"']\s*|\b(?:then|do|else)\s+)(?:source|\.)[ \t]+${WORD}`, "g");

/** The program whose flag `--env-file` is: the last one named before it in its command. */
function ownerOfFlag(before: string): LoaderName | undefined {
  const command = before.split(/&&|\|\||;/).at(-1)!;
  const afterCompose = /compose\s(.*)/.exec(command)?.[1] ?? "";
  if (/compose\b/i.test(command) && !/\b(?:node|tsx|bun)\s/.test(afterCompose)) return "compose";
  const [last] = Array.from(
    command.matchAll(/(?:^|[\s/@=("'])(?:(node|tsx|ts-node|nodemon)|(bun)|(docker|podman)\)?)(?=\s)/gi),
  ).slice(-1);
  const isContainer = /\b(?:docker|podman)\)?\s+(?:container\s+)?(?:run|create|exec)\b/i.test(command);
  // A container or an image may be called `node` too.
  const isLastWord = last !== undefined && /^(?:\s+-\S+)*\s*$/.test(command.slice(last.index + last[0].length));
  if (isContainer && !(isLastWord && !last[3] && !/--name\s+\S+\s*$/.test(command))) return "docker";
  return last?.[1] ? "node" : last?.[2] ? "bun" : undefined;
}

export function inScript(text: string): Mention[] {
  const mentions: Mention[] = [];
  for (const line of linesOf(text.replace(/\\\r?\n/g, " "))) {
    if (!/env|vars/i.test(line)) continue;
    const unit = /^\s*EnvironmentFile\s*=\s*-?(.*)/.exec(line);
    if (unit) mentions.push({ name: "systemd", path: unquoted(unit[1]!) });
    for (const { 1: path, index } of [...line.matchAll(ENV_FILE)].slice(0, MOST_FLAGS)) {
      const name = ownerOfFlag(line.slice(0, index));
      if (name) mentions.push({ name, path: unquoted(path!) });
    }
    for (const { 1: path } of line.matchAll(SOURCED)) mentions.push({ name: "shell", path: unquoted(path!) });
  }
  return mentions;
}
