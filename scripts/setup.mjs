// Installs the dependencies and builds dist/, where either is missing or out of date. It needs nothing but Node and
// npm, because it runs on a fresh clone, and as `prepare` under installers that fetch no devDependencies.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { giveUp } from "./give-up.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));

/** The bundler's range, which `engines` in package.json states too. */
function refuseOtherNode() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if ((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22) return;
  giveUp(
    `this is Node ${process.versions.node}, and the build needs Node 20.19 or a later 20, or 22.12 or later; change Node and run again`,
  );
}

/** npm leaves the bundler's native part out on a Node that it does not suit, and a copied folder may have another's. */
const bundlerLoads = () =>
  spawnSync(process.execPath, ["-e", 'import("rolldown")'], { cwd: root, stdio: "ignore" }).status === 0;

function hasDependencies() {
  return Object.entries(readJson("package.json").devDependencies).every(
    ([name, version]) =>
      existsSync(join(root, "node_modules", name, "package.json")) &&
      readJson("node_modules", name, "package.json").version === version,
  );
}

function install() {
  console.error("voll-lint: installing dependencies");
  // An outer npm hands down its own flags, which would make this a global install, or one without devDependencies.
  const outer =
    /^npm_config_(global|location|prefix|local_prefix|global_prefix|omit|production|only|dev|dry_run|install_links|save|json|package_lock)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  const command = existsSync(join(root, "package-lock.json")) ? "ci" : "install";
  const args = [command, "--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund"];
  const { status } = spawnSync("npm", args, {
    cwd: root,
    env,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  if (status !== 0) giveUp("`npm ci` failed; see its message above");
}

function isBuilt() {
  if (!existsSync(join(root, "dist/voll-lint.cjs"))) return false;
  const built = statSync(join(root, "dist/built"), { throwIfNoEntry: false });
  const sources = ["src", "rules"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const inputs = [...sources, "package.json", "tsconfig.json", "scripts/build.mjs", "scripts/launcher.cjs"];
  return built !== undefined && inputs.every((path) => statSync(join(root, path)).mtimeMs <= built.mtimeMs);
}

const isStale = process.argv[2] === "--force" || !isBuilt();
if (isStale || !hasDependencies()) {
  refuseOtherNode();
  if (!hasDependencies() || !bundlerLoads()) install();
}
if (isStale) {
  try {
    await (await import("./build.mjs")).build(root);
  } catch (error) {
    console.error(error.message);
    giveUp("the build failed; see its message above");
  }
}
