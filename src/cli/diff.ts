import { drawDiff } from "../render/diff.js";
import { joinLines } from "../render/text.js";
import { sameBytes } from "../source/edits.js";
import { decodeWide, sniff } from "../source/encoding.js";
import { printable } from "../source/printable.js";
import { toBytes } from "../source/utf8.js";
import type { DialectPicker } from "../syntax/dialect.js";
import { openSource } from "../syntax/scan.js";
import type { Output } from "./output.js";
import { type StyleFlags, styleFor } from "./terminal.js";

export type DiffPrinter = (name: string, before: Uint8Array, after: Uint8Array, pickDialect: DialectPicker) => void;

export async function diffPrinter(flags: StyleFlags, output: Output): Promise<DiffPrinter> {
  const style = await styleFor(flags, output);
  return (name, original, after, pickDialect) => {
    const foreign = sniff(original);
    let before = original;
    if (foreign?.type === "wide") {
      output.write(joinLines([`${printable(name)}: converted from ${foreign.encoding} to UTF-8`]));
      before = toBytes(decodeWide(original, foreign.encoding) ?? "");
    }
    if (sameBytes(before, after)) return;
    for (const text of drawDiff(
      openSource(name, before, pickDialect(before)),
      openSource(name, after, pickDialect(after)),
      style,
    ))
      output.write(text);
    output.flush();
  };
}
