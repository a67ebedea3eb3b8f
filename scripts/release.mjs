import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";

const RELEASE = "538cb05";

/** Builds the last release from git in a new folder, with its own dependencies. */
export function buildRelease(root, folder) {
  mkdirSync(folder);
  const input = execFileSync("git", ["archive", RELEASE], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  execFileSync(process.execPath, ["scripts/setup.mjs"], { cwd: folder, stdio: "pipe" });
  return folder;
}
