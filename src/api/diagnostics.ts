import type { Report } from "../diagnostic/diagnostic.js";
import type { DiagnosticInit, SourceText } from "../diagnostic/error.js";
import { resolve } from "../diagnostic/resolve.js";
import { fancy } from "../render/fancy/index.js";
import { askHighlighter, type Highlighter } from "../render/highlight.js";
import { narrated } from "../render/narrated.js";
import { styleOf, type StyleOptions } from "../render/style.js";
import { inertJson, joinLines, wrap } from "../render/text.js";
import { decode } from "../source/utf8.js";

// The entry point `voll-lint/diagnostics`: the model and the renderers, with no parser and no rule.

export type { Label, Report, Severity } from "../diagnostic/diagnostic.js";
export { DiagnosticError, type DiagnosticInit, type LabelInit, type SourceText } from "../diagnostic/error.js";
export type { Highlight, Highlighter } from "../render/highlight.js";
export type { Theme } from "../render/style.js";
export type { Position } from "../source/span.js";

/** `sources` holds the texts that the labels lie in, by name, with nothing masked. */
export type Renderer = (report: Report, sources: ReadonlyMap<string, SourceText & { text: string }>) => string;

export interface RenderDiagnosticOptions extends StyleOptions {
  /** The default is "fancy". */
  format?: "fancy" | "narrated" | "json" | Renderer;
  /** Text that ends the report. */
  footer?: string;
  /** Tells the keys, strings, numbers, keywords and comments of each shown line, when colour is on. */
  highlight?: Highlighter;
}

/** A diagnostic with its lines and columns worked out and its causes listed, as the JSON format gives it. */
export const toReport = (problem: DiagnosticInit | Error): Report => resolve(problem).report;

function checkTheme(theme: StyleOptions["theme"]): void {
  for (const [part, type] of [["characters", "string"] as const, ["colors", "function"] as const]) {
    for (const [name, value] of Object.entries(theme?.[part] ?? {})) {
      if (typeof value !== type) throw new TypeError(`\`theme.${part}.${name}\` must be a ${type}`);
    }
  }
}

export function renderDiagnostic(problem: DiagnosticInit | Error, options: RenderDiagnosticOptions = {}): string {
  if (typeof options !== "object" || options === null) throw new TypeError("the options must be an object");
  const { format = "fancy", footer, highlight } = options;
  if (footer !== undefined && typeof footer !== "string") throw new TypeError("`footer` must be a string");
  if (highlight !== undefined && typeof highlight !== "function") throw new TypeError("`highlight` must be a function");
  checkTheme(options.theme);
  const { report, sources } = resolve(problem);
  if (typeof format === "function")
    return format(report, new Map(Array.from(sources, ([name, { bytes }]) => [name, { name, text: decode(bytes) }])));
  if (format === "json") return `${inertJson({ ...report, footer })}\n`;
  if (format !== "fancy" && format !== "narrated")
    throw new TypeError('`format` must be "fancy", "narrated", "json" or a function');
  const style = styleOf(options, true);
  if (highlight) style.findKinds = (source, span) => askHighlighter(highlight, source, span);
  const text = (format === "fancy" ? fancy : narrated)(style).report(report, sources);
  return footer === undefined ? text.slice(0, -1) : text + joinLines(wrap(footer, style.width));
}
