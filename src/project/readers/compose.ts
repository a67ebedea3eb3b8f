import { dirname, join, resolve } from "node:path";
import type { Claim, SignKind } from "./claim.js";
import { scriptsOf } from "./scripts.js";

interface Mention {
  name: "compose" | "docker";
  /** As written, without quotes. */
  path: string;
}

const LONGEST_LINE = 4000;
const COMPOSE_FILE = /^(?:docker-)?compose(?:[.-][\w.-]+)?\.ya?ml$/;

const unquoted = (text: string): string => text.trim().replace(/["']/g, "");

const linesOf = (text: string): string[] =>
  text.split(/\r?\n/).map((line) => (line.length > LONGEST_LINE ? "" : line.replace(/(?:^|\s)#.*/, "")));

/** The values of `env_file`, in any of its forms. Reading the lines spares every run a YAML parser. */
function inComposeFile(text: string): Mention[] {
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

export const composeSigns: SignKind = (folder) => {
  const claims: Claim[] = [];
  for (const file of folder.openAround(COMPOSE_FILE)) {
    const from = dirname(file.path);
    const common = { place: { file }, composeFiles: [file.path] };
    if (/^["']?(?:services|include)["']?\s*:/m.test(file.text))
      claims.push({ ...common, loader: "compose", reads: join(from, ".env"), by: "default" });
    for (const { name, path } of inComposeFile(file.text)) {
      const reads = resolve(from, path.replace(/^\$\{\w+:?-(.*)\}$/, "$1"));
      claims.push({ ...common, loader: name, reads, by: "named" });
    }
  }
  for (const { place, envFiles } of scriptsOf(folder).composeCalls)
    for (const reads of envFiles) claims.push({ loader: "compose", place, reads, by: "named" });
  return claims;
};
