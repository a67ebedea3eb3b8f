// Installs code-server, which is VS Code behind a web page. Its own install script downloads programs, so it is not run.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const here = fileURLToPath(new URL(".", import.meta.url));
const lock = readFileSync(join(here, "package-lock.json"), "utf8") + process.version;
const stamp = join(here, "node_modules/.installed");

const npm = (cwd, args, env) =>
  execFileSync("npm", [...args, "--prefix", cwd, "--no-audit", "--no-fund"], {
    cwd,
    env: { ...process.env, ...env },
    stdio: "inherit",
  });

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  npm(here, ["ci", "--ignore-scripts"]);
  const vscode = join(here, "node_modules/code-server/lib/vscode");
  npm(vscode, ["install", "--omit=dev", "--ignore-scripts"]);
  symlinkSync("node_modules", join(vscode, "node_modules.asar"));
  // The one native part that it cannot start without, compiled against the headers of this Node.
  npm(here, ["rebuild", "argon2", "--ignore-scripts=false"], {
    npm_config_build_from_source: "true",
    npm_config_nodedir: dirname(dirname(process.execPath)),
  });
  writeFileSync(stamp, lock);
}
