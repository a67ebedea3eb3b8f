import { bomLength, endOfLine, startOfLine } from "../source/bytes.js";
import type { Span } from "../source/span.js";
import { decode, findInvalid } from "../source/utf8.js";
import type { Environment, Loader } from "../syntax/loader.js";

export interface Loaded {
  /** Absent where the loader refuses the file, or where only running something can tell. */
  values: Map<string, string | null> | undefined;
  /** Why there are none, at its line. */
  obstacle?: { message: string; help: string; span: Span };
}

/** What a loader gets from a file. Nothing is run. */
export function load(bytes: Uint8Array, loader: Loader, env: Environment): Loaded {
  const invalid = findInvalid(bytes, 0, bytes.length);
  if (invalid) {
    const message = `what ${loader.title} gets cannot be told, since the file is not UTF-8`;
    return { values: undefined, obstacle: { message, help: "save it as UTF-8", span: invalid } };
  }
  const text = decode(bytes);
  const { values, refusal, unknown } = loader.read(text, env);
  const incident = refusal ?? unknown;
  if (!incident) return { values };
  const at = Buffer.byteLength(text.slice(0, incident.at));
  const start = at > 0 ? startOfLine(bytes, at) : bomLength(bytes);
  const message = refusal
    ? `${loader.title} refuses the file: ${incident.reason}`
    : `what ${loader.title} gets cannot be told without running it: ${incident.reason}`;
  const help = refusal ? "check the file with that loader to see what to write" : "write the value itself";
  return { values: undefined, obstacle: { message, help, span: { start, end: endOfLine(bytes, start) } } };
}
