// `npm start -- <arguments>`: sets up, then runs the command in the folder that npm was called from.
import { createRequire } from "node:module";

const args = process.argv.splice(2);
await import("./setup.mjs");
process.argv.push(...args);
process.chdir(process.env.INIT_CWD ?? ".");
createRequire(import.meta.url)("../dist/voll-lint.cjs");
