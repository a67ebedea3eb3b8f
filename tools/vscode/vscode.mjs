import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const here = fileURLToPath(new URL(".", import.meta.url));
const CODE_SERVER = join(here, "node_modules/code-server/out/node/entry.js");
export const WINDOW = { width: 1100, height: 620 };
const PATIENCE_MS = 45_000;

/** Tries until `attempt` no longer throws. */
export async function eventually(attempt) {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(150)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Installs the extension in a new VS Code, and opens a folder of these files in it, without trusting the folder. */
export async function startVsCode(files, settings) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "voll-lint-vscode-")));
  const folder = join(scratch, "shop");
  for (const [name, text] of Object.entries(files)) write(join(folder, name), text);
  write(join(scratch, "data/code-server/User/settings.json"), JSON.stringify(settings));
  const env = {
    PATH: process.env.PATH,
    HOME: scratch,
    XDG_CONFIG_HOME: join(scratch, "config"),
    XDG_DATA_HOME: join(scratch, "data"),
    EXTENSIONS_GALLERY: "{}",
  };
  execFileSync(process.execPath, [CODE_SERVER, "--install-extension", join(here, "../../voll-lint.vsix")], {
    env,
    stdio: "pipe",
  });

  const flags = "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-proxy";
  // It gets a process group of its own, since its helpers outlive it.
  const server = spawn(process.execPath, [CODE_SERVER, ...flags.split(" ")], { env, detached: true });
  const exited = once(server, "exit");
  const endGroup = () => {
    try {
      process.kill(-server.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  process.on("exit", endGroup);
  process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143));
  let log = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (log += chunk));
  let browser;
  async function stop() {
    await browser?.close();
    endGroup();
    await exited;
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  try {
    const address = await eventually(() => {
      const found = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log);
      if (!found) throw new Error(`code-server has not started:\n${log}`);
      return found[1];
    });
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const page = await browser.newPage({ viewport: WINDOW });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-item").first().waitFor();
    return {
      page,
      stop,
      read: (name) => readFileSync(join(folder, name), "utf8"),
      write: (name, text) => write(join(folder, name), text),
      /** The ids of the language servers that this VS Code has started. */
      servers: () =>
        execFileSync("ps", ["-ww", "-eo", "pid=,args="], { encoding: "utf8" })
          .split("\n")
          .filter((line) => line.includes(scratch) && line.includes("voll-lint.cjs lsp"))
          .map((line) => parseInt(line, 10)),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
