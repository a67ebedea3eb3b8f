import type { Fix, Report } from "../diagnostic/diagnostic.js";
import { byteSet } from "../source/bytes.js";
import type { Position } from "../source/span.js";
import { ByteWriter } from "./byte-writer.js";
import { inertJson } from "./text.js";

const ESCAPED = byteSet('"\\');

/** Spells findings as `inertJson` does. `JSON.stringify` takes several times as long over their many small objects. */
export class JsonWriter extends ByteWriter {
  private string(lead: string, text: string | undefined): void {
    if (text === undefined) return;
    this.mark(lead);
    this.mark('"');
    if (this.plain(text, ESCAPED)) return this.mark('"');
    this.length--;
    this.text(inertJson(text));
  }

  private range(start: Position, end: Position): void {
    this.reserve(0);
    this.number('"start":{"offset":', start.offset);
    this.number(',"line":', start.line);
    this.number(',"column":', start.column);
    this.number('},"end":{"offset":', end.offset);
    this.number(',"line":', end.line);
    this.number(',"column":', end.column);
    this.mark("}");
  }

  report(report: Report, fix: Fix | undefined): void {
    const { file, start, end, labels } = report;
    if (file === undefined || !start || !end || report.causes || report.related)
      return this.text(inertJson(fix === report.fix ? report : { ...report, fix }));
    this.string('{"file":', file);
    this.string(',"code":', report.code);
    this.string(',"name":', report.name);
    this.string(',"severity":', report.severity);
    this.string(',"message":', report.message);
    this.string(',"help":', report.help);
    this.string(',"url":', report.url);
    this.mark(",");
    const from = this.length;
    this.range(start, end);
    const to = this.length;
    this.mark(',"labels":[');
    for (let index = 0; index < labels.length; index++) {
      const label = labels[index]!;
      this.string(index === 0 ? '{"message":' : ',{"message":', label.message ?? "");
      this.mark(label.primary ? ',"primary":true' : ',"primary":false');
      this.string(',"file":', label.file);
      this.mark(",");
      if (label.start === start && label.end === end) this.repeat(from, to);
      else this.range(label.start, label.end);
      this.mark("}");
    }
    this.mark("]");
    if (fix) this.fix(fix);
    this.mark("}");
  }

  private fix({ message, safe, edits }: Fix): void {
    this.string(',"fix":{"message":', message);
    this.mark(safe ? ',"safe":true,"edits":[' : ',"safe":false,"edits":[');
    for (let index = 0; index < edits.length; index++) {
      const { start, end, text } = edits[index]!;
      this.mark(index === 0 ? "{" : ",{");
      this.range(start, end);
      this.string(',"text":', text);
      this.mark("}");
    }
    this.mark("]}");
  }
}
