import type { Fix, Report } from "../diagnostic/diagnostic.js";
import type { Position } from "../source/span.js";
import { toBytes } from "../source/utf8.js";
import { inertJson } from "./text.js";

const [QUOTE, HASH, BACKSLASH, ZERO] = [0x22, 0x23, 0x5c, 0x30];
/** More than the names, marks and numbers that stand between two strings. */
const ROOM = 400;

/**
 * Spells findings as `inertJson` does, but straight into bytes. `JSON.stringify` takes several times as long over their
 * many small objects, and joined strings would have to be flattened and encoded.
 */
export class JsonWriter {
  private bytes = Buffer.allocUnsafe(2 ** 12);
  length = 0;

  /** What has been written. It lasts until the next write. */
  take(): Buffer {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  private reserve(count: number): void {
    const needed = this.length + count + ROOM;
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], 2 * needed);
  }

  text(text: string): void {
    const encoded = toBytes(text);
    this.reserve(encoded.length);
    this.bytes.set(encoded, this.length);
    this.length += encoded.length;
  }

  /** For the short ASCII of the format itself. */
  mark(text: string): void {
    const { bytes } = this;
    let at = this.length;
    for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index);
    this.length = at;
  }

  private string(lead: string, text: string | undefined): void {
    if (text === undefined) return;
    this.reserve(text.length);
    this.mark(lead);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (
        code < 0x20 ||
        code > 0x7e ||
        code === QUOTE ||
        code === BACKSLASH ||
        (code === HASH && bytes[at - 1] === HASH)
      )
        return this.text(inertJson(text));
      bytes[at++] = code;
    }
    bytes[at] = QUOTE;
    this.length = at + 1;
  }

  private number(lead: string, value: number): void {
    this.mark(lead);
    if ((value | 0) !== value || value < 0) return this.text(inertJson(value));
    const { bytes } = this;
    let at = this.length;
    for (let rest = value; rest > 9; rest = (rest / 10) | 0) at++;
    this.length = at + 1;
    let rest = value;
    do bytes[at--] = ZERO + (rest % 10);
    while ((rest = (rest / 10) | 0) > 0);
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
    this.range(start, end);
    this.mark(',"labels":[');
    for (const [index, label] of labels.entries()) {
      this.string(index === 0 ? '{"message":' : ',{"message":', label.message ?? "");
      this.mark(label.primary ? ',"primary":true' : ',"primary":false');
      this.string(',"file":', label.file);
      this.mark(",");
      this.range(label.start, label.end);
      this.mark("}");
    }
    this.mark("]");
    if (fix) this.fix(fix);
    this.mark("}");
  }

  private fix({ message, safe, edits }: Fix): void {
    this.string(',"fix":{"message":', message);
    this.mark(safe ? ',"safe":true,"edits":[' : ',"safe":false,"edits":[');
    for (const [index, { start, end, text }] of edits.entries()) {
      this.mark(index === 0 ? "{" : ",{");
      this.range(start, end);
      this.string(',"text":', text);
      this.mark("}");
    }
    this.mark("]}");
  }
}
