import { CR, find, LF } from "./bytes.js";
import { collectEdits } from "./edits.js";
import type { ByteEdit, Span } from "./span.js";

/** Edits that turn each CRLF and each lone CR in a range into LF. */
export function toLineFeeds(bytes: Uint8Array, { start, end }: Span): ByteEdit[] {
  return collectEdits(bytes, function* () {
    for (let at = find(bytes, CR, start, end); at < end; at = find(bytes, CR, at + 1, end)) {
      yield { start: at, end: at + 1, text: bytes[at + 1] === LF ? "" : "\n" };
    }
  });
}
