import { fancy } from "../render/fancy/index.js";
import { json } from "../render/json.js";
import { narrated } from "../render/narrated.js";
import type { Format, Reporter, ReporterOptions } from "../render/reporter.js";
import { short } from "../render/short.js";

const AT_HAND: Partial<Record<Format, (options: ReporterOptions) => Reporter>> = { fancy, short, narrated, json };

/** The formats of hooks and editors are at hand. The others, with their libraries, load when they are asked for. */
export async function loadReporter(format: Format, options: ReporterOptions): Promise<Reporter> {
  return (AT_HAND[format] ?? (await import("../render/formats.js")).REPORTERS[format])(options);
}
