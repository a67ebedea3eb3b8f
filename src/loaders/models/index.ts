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
import { make } from "./make.js";
import { xargs } from "./xargs.js";
import { kubectl } from "./kubectl.js";
import { djangoEnviron } from "./django-environ.js";
import { decouple } from "./decouple.js";
import { dotenvy } from "./dotenvy.js";
import { deno } from "./deno.js";
import { dotenvx } from "./dotenvx.js";
import { nuxt } from "./nuxt.js";
import { expo } from "./expo.js";
import { cra } from "./cra.js";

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
  make,
  xargs,
  kubectl,
  "django-environ": djangoEnviron,
  decouple,
  dotenvy,
  deno,
  dotenvx,
  nuxt,
  expo,
  cra,
};
