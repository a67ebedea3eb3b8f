import { fancy } from "./fancy/index.js";
import { frame } from "./frame.js";
import { github } from "./github.js";
import { gitlab } from "./gitlab.js";
import { json } from "./json.js";
import { narrated } from "./narrated.js";
import type { Format, Reporter, ReporterOptions } from "./reporter.js";
import { sarif } from "./sarif.js";
import { short } from "./short.js";

export const REPORTERS: Record<Format, (options: ReporterOptions) => Reporter> = {
  fancy,
  narrated,
  frame,
  short,
  json,
  github,
  gitlab,
  sarif,
};
