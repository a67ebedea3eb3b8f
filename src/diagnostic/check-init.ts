import type { DiagnosticInit, LabelInit, SourceText } from "./error.js";

// Callers in plain JavaScript have no compiler to tell them what is wrong.

const isAbsent = (value: unknown): value is undefined | null => value === undefined || value === null;

function need(holds: boolean, message: string): void {
  if (!holds) throw new TypeError(message);
}

function checkSource(source: SourceText | undefined): void {
  if (isAbsent(source)) return;
  const hasText = typeof source.text === "string" || ArrayBuffer.isView(source.text);
  need(typeof source.name === "string" && hasText, "a `source` needs a `name` string, and a `text` string or bytes");
}

function checkLabel(label: LabelInit): void {
  const isPlaced = Number.isInteger(label?.start) && (isAbsent(label.end) || Number.isInteger(label.end));
  need(isPlaced, "a label's `start` and `end` must be whole numbers");
  need(isAbsent(label.message) || typeof label.message === "string", "a label's `message` must be a string");
  checkSource(label.source);
}

export function checkInit(init: DiagnosticInit): DiagnosticInit {
  need(typeof init?.message === "string", "a diagnostic needs a `message` string");
  need(
    isAbsent(init.severity) || ["error", "warning", "advice"].includes(init.severity),
    '`severity` must be "error", "warning" or "advice"',
  );
  for (const name of ["code", "help", "url"] as const)
    need(isAbsent(init[name]) || typeof init[name] === "string", `\`${name}\` must be a string`);
  for (const name of ["labels", "related"] as const)
    need(isAbsent(init[name]) || Array.isArray(init[name]), `\`${name}\` must be an array`);
  checkSource(init.source);
  for (const label of init.labels ?? []) checkLabel(label);
  return init;
}
