import { JsonWriter } from "./json-writer.js";
import { printableFix } from "./machine.js";
import type { Reporter, Style } from "./reporter.js";
import { inertJson } from "./text.js";

export function json({ showSecrets }: Style): Reporter {
  const writer = new JsonWriter();
  let isEmpty = true;
  const reportBytes: Required<Reporter>["reportBytes"] = (report, sources) => {
    writer.mark(isEmpty ? "\n" : ",\n");
    isEmpty = false;
    writer.report(report, printableFix(report, sources, showSecrets));
    return writer;
  };
  return {
    start: () => '{"version":1,"diagnostics":[',
    report: (report, sources) => reportBytes(report, sources).take().toString(),
    reportBytes,
    end({ files, errors, warnings, failures }) {
      const failed = failures?.length ? `,"failures":${inertJson(failures)}` : "";
      return `${isEmpty ? "]" : "\n]"}${failed},"summary":${JSON.stringify({ files, errors, warnings })}}\n`;
    },
  };
}
