// Reads the .env in each numbered folder with one loader that runs on Node. See real.mjs for the arguments.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parseEnv } from "node:util";
import { createContext, runInContext } from "node:vm";

const [name, count] = process.argv.slice(2);
const require = createRequire(import.meta.url);

function fail(_, error) {
  throw error;
}

const LOADERS = {
  dotenv() {
    const { config } = require("dotenv");
    return (folder) => void config({ path: `${folder}/.env`, quiet: true });
  },
  "dotenv-expand"() {
    const dotenv = createRequire(require.resolve("dotenv-expand"))("dotenv");
    const { expand } = require("dotenv-expand");
    return (folder) => void expand(dotenv.config({ path: `${folder}/.env`, quiet: true }));
  },
  next() {
    const { loadEnvConfig } = require("@next/env");
    return (folder) => {
      loadEnvConfig(folder, false, { error: fail }, true);
      delete process.env.__NEXT_PROCESSED_ENV;
    };
  },
  async vite() {
    const { loadEnv } = await import("vite");
    return (folder) => loadEnv("production", folder, "");
  },
  // The same parser and the same rules as `--env-file`, without a process for each file.
  node: () => (folder) => process.loadEnvFile(`${folder}/.env`),
  "node-20": () => (folder) => ({ ...parseEnv(readFileSync(`${folder}/.env`, "utf8")), ...process.env }),
};

const initial = { ...process.env };
const load = await LOADERS[name]();
const context = createContext({});
for (let index = 0; index < Number(count); index++) {
  for (const key of Object.keys(process.env)) delete process.env[key];
  Object.assign(process.env, initial);
  context.work = () => load(`${index}`) ?? { ...process.env };
  try {
    // Some cycles keep dotenv-expand and Vite busy for ever.
    console.log(JSON.stringify(runInContext("work()", context, { timeout: 1000 })));
  } catch (error) {
    console.log(error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? '"hangs"' : "null");
  }
}
