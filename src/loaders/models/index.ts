import { bun } from "./bun.js";
import { compose } from "./compose.js";
import { docker } from "./docker.js";
import { dotenv } from "./dotenv.js";
import { dotenvExpand } from "./dotenv-expand.js";
import { godotenv } from "./godotenv.js";
import type { Loader } from "../../syntax/loader.js";
import type { ModelName } from "../../syntax/loader-names.js";
import { next } from "./next.js";
import { node } from "./node.js";
import { phpdotenv } from "./phpdotenv.js";
import { python } from "./python.js";
import { ruby } from "./ruby.js";
import { shell } from "./shell.js";
import { symfony } from "./symfony.js";
import { systemd } from "./systemd.js";
import { vite } from "./vite.js";

export const LOADERS: Record<ModelName, Loader> = {
  dotenv,
  "dotenv-expand": dotenvExpand,
  next,
  vite,
  node,
  bun,
  python,
  phpdotenv,
  symfony,
  ruby,
  godotenv,
  compose,
  docker,
  systemd,
  shell,
};
