import type { Grammar } from "../dialects/dialect.js";
import { openSource } from "../dialects/scan.js";
import { drawDiff } from "../render/diff.js";
import { joinLines } from "../render/text.js";
import { decodeWide, sniff } from "../source/encoding.js";
import { printable } from "../source/printable.js";
import { sameBytes } from "../source/splice.js";
import { toBytes } from "../source/utf8.js";
import type { Output } from "./output.js";
import { type StyleFlags, styleFor } from "./terminal.js";

export type DiffPrinter = (name: string, before: Uint8Array, after: Uint8Array, grammar: Grammar) => void;

export async function diffPrinter(flags: StyleFlags, output: Output): Promise<DiffPrinter> {
  const style = await styleFor(flags, output);
  return (name, original, after, grammar) => {
    const foreign = sniff(original);
    let before = original;
    if (foreign?.type === "wide") {
      output.write(joinLines([`${printable(name)}: converted from ${foreign.encoding} to UTF-8`]));
      before = toBytes(decodeWide(original, foreign.encoding) ?? "");
    }
    if (sameBytes(before, after)) return;
    for (const text of drawDiff(
      openSource(name, before, grammar(before)),
      openSource(name, after, grammar(after)),
      style,
    ))
      output.write(text);
    output.flush();
  };
}
