import type { Item } from "../../src/dialects/dialect.js";
import { CR } from "../../src/source/bytes.js";

/** The end of a Kv or VOLL value, short of the CR that `carriage-return` reports. */
export const endBeforeCr = (bytes: Uint8Array, { valueStart, valueEnd }: Item): number =>
  valueEnd > valueStart && bytes[valueEnd - 1] === CR ? valueEnd - 1 : valueEnd;
