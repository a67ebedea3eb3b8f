import { APOSTROPHE, BACKSLASH, BACKTICK, find, QUOTE } from "../../source/bytes.js";
import { byteString } from "../../source/utf8.js";
import type { Hazard } from "../../syntax/audit.js";
import { HAS_DOLLAR, type Item } from "../../syntax/item.js";
import { entryTextOf, spanOfMatch, spansOf } from "./entry.js";
import { innerOf, isPassword, isWindowsPath, meaningOf, type Place } from "./meaning.js";

const LONGEST = 4000;

/** Whether some line sets this variable. A large file is not searched, which keeps the time linear. */
const isSet = (bytes: Uint8Array, name: string): boolean =>
  bytes.length < 2 ** 17 &&
  new RegExp(`^[ \\t]*(?:export[ \\t]+)?${name}[ \\t]*=`, "m").test(byteString(bytes, 0, bytes.length));

/** A `$` in a password or a hash, or a Windows path in double quotes. */
export function findHazard(bytes: Uint8Array, item: Item): Hazard | undefined {
  const { valueStart, valueEnd, traits } = item;
  const first = bytes[valueStart];
  const mayBePath = first === QUOTE && find(bytes, BACKSLASH, valueStart, valueEnd) < valueEnd;
  if (
    !(mayBePath || traits & HAS_DOLLAR) ||
    first === APOSTROPHE ||
    first === BACKTICK ||
    item.end - valueStart > LONGEST
  )
    return undefined;
  const entry = entryTextOf(bytes, item);
  const { value } = spansOf(entry);
  const text = innerOf(entry.value);
  if (mayBePath && isWindowsPath(text))
    return { cause: "path", ...spanOfMatch(entry.value, value.start, /\\+/)!, value };
  if (!isPassword(entry.key, text)) return undefined;
  const dollar = spanOfMatch(entry.value, value.start, /(?<![\\$])\$(?=\w|\$\w)/);
  const isText = (placeOf: (name: string) => Place): boolean => {
    const [parts = []] = meaningOf(entry.key, entry.value, placeOf).readings;
    return parts.some((part) => typeof part === "string" && /\$\$?\w/.test(part)) && !/\$\$.*\$\$/.test(text);
  };
  const isHazard =
    dollar &&
    isText(() => "nowhere") &&
    isText((name) => (name !== entry.key && isSet(bytes, name) ? "above" : "nowhere"));
  return isHazard ? { cause: "dollar", ...dollar, value } : undefined;
}
