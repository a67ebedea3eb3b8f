import { createList, printableFix } from "./machine.js";
import type { Reporter, Style } from "./reporter.js";
import { inertJson } from "./text.js";

export function json({ showSecrets }: Style): Reporter {
  const list = createList();
  return {
    start: () => '{"version":1,"diagnostics":[',
    report(report, sources) {
      const fix = printableFix(report, sources, showSecrets);
      return list.add(fix === report.fix ? report : { ...report, fix });
    },
    end({ files, errors, warnings, failures }) {
      const failed = failures?.length ? `,"failures":${inertJson(failures)}` : "";
      return `${list.close()}${failed},"summary":${JSON.stringify({ files, errors, warnings })}}\n`;
    },
  };
}
