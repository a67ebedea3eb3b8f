import { printableFix } from "./machine.js";
import type { Reporter, Style } from "./reporter.js";
import { inertJson } from "./text.js";

export function json({ showSecrets }: Style): Reporter {
  let isEmpty = true;
  return {
    start: () => '{"version":1,"diagnostics":[',
    report(report, sources) {
      const lead = isEmpty ? "\n" : ",\n";
      isEmpty = false;
      return lead + inertJson({ ...report, fix: printableFix(report, sources, showSecrets) });
    },
    end({ files, errors, warnings, failures }) {
      const failed = failures?.length ? `,"failures":${inertJson(failures)}` : "";
      return `${isEmpty ? "]" : "\n]"}${failed},"summary":${JSON.stringify({ files, errors, warnings })}}\n`;
    },
  };
}
