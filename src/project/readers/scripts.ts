import { dirname, resolve } from "node:path";
import type { LoaderName } from "../../syntax/loader-names.js";
import { pathWithin } from "../paths.js";
import type { Claim, Place, SignKind } from "./claim.js";
import { type Folder, once } from "./folder.js";
import { scriptsOfPackage } from "./manifests.js";

/** A command of a script that runs Compose or `docker stack deploy`. Its paths are full, and need not exist. */
export interface ComposeCall {
  place: Place;
  /** Where it runs, or its `--project-directory`. With no `files`, Compose looks for its usual names from here. */
  folder: string;
  /** Each `-f`, or each `-c` of a stack, in order. A path that only running can tell is left out. */
  files: string[];
  /** Each `--env-file`, in order. The claims for these are compose.ts's to make. */
  envFiles: string[];
  isStack: boolean;
}

/** What the scripts, Makefiles and CI files of a folder and its side folders say. `folder.chain` leads to those above. */
export interface Scripts {
  claims: Claim[];
  composeCalls: ComposeCall[];
  /** Whether one of them sets a variable of this name. */
  sets(name: string): boolean;
}

interface Mention {
  name: LoaderName;
  path: string;
}

const LONGEST_LINE = 4000;
const MOST_FLAGS = 32;
const SCRIPT =
  /\.(?:sh|bash|mk|service)$|\.service\.\w+$|^(?:(?:GNU)?[Mm]akefile|\.?[Jj]ustfile|Procfile|Taskfile\.ya?ml|\.envrc|package\.json)$/;

const unquoted = (text: string): string => text.trim().replace(/["']/g, "");

const linesOf = (text: string): string[] =>
  text.split(/\r?\n/).map((line) => (line.length > LONGEST_LINE ? "" : line.replace(/(?:^|\s)#.*/, "")));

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

function inScript(text: string): Mention[] {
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

export const scriptsOf = once((folder: Folder): Scripts => {
  const files = folder.openAround(SCRIPT);
  const claims: Claim[] = [];
  const composeCalls: ComposeCall[] = [];
  for (const file of files)
    for (const { name, path } of inScript(file.name === "package.json" ? scriptsOfPackage(file.text) : file.text)) {
      const place = { file };
      const relative = path.replace(/^\$(?:\w+|\{[^}]*\}|\(.*\))\//, "");
      const paths = [resolve(dirname(file.path), relative), resolve(folder.path, relative)];
      const endsAlike = (each: string): boolean => path.endsWith(`/${pathWithin(folder.path, each)}`);
      if (name === "compose")
        composeCalls.push({ place, folder: folder.path, files: [], envFiles: paths, isStack: false });
      else
        for (const reads of /^[/%]/.test(path) ? [endsAlike] : paths)
          claims.push({ loader: name, place, reads, by: "named" });
    }
  const sets = (name: string): boolean => files.some(({ text }) => text.includes(`${name}=`));
  return { claims, composeCalls, sets };
});

export const scriptSigns: SignKind = (folder) => scriptsOf(folder).claims;
