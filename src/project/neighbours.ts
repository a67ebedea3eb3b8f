import { basename } from "node:path";
import type { Elsewhere } from "../lint/violations.js";
import { byteString } from "../source/utf8.js";
import type { FileOrder } from "../syntax/loader.js";
import { modesOf } from "../syntax/order.js";
import { handsOn, type Reader } from "../syntax/reader.js";

/** The files of one folder, by their names. */
export interface Folder {
  has(name: string): boolean;
  sets(name: string, key: string): boolean;
}

/** A project need not have a test mode. Where it has no file for one, a key that is unset there is no mistake. */
const isForTests = (mode: string): boolean => mode.startsWith("test");

/**
 * Whether the other files of each mode in which a file is read set the key. A file that several modes share is not blamed
 * for a mode that has a file of its own, unless no mode gets the key. Undefined: the order does not know the file.
 */
function isSetInOrder(
  order: FileOrder,
  name: string,
  folder: Folder,
  key: string,
  isEmpty: boolean,
): boolean | undefined {
  const exists = (other: string): boolean => other === name || folder.has(other);
  const modes = modesOf(order, [name], exists).filter(({ files }) => files.includes(name));
  if (modes.length === 0) return undefined;
  const lacking = modes.filter(({ files }) => {
    // An empty entry overrides the files before it.
    const others = isEmpty ? files.slice(files.indexOf(name) + 1) : files.filter((other) => other !== name);
    return !others.some((other) => folder.sets(other, key));
  });
  if (lacking.length === modes.length) return false;
  return lacking.every(({ mode, files }) => isForTests(mode) || files.some((other) => other.split(".").includes(mode)));
}

/** Whether the file that shows a reader has a file's name in it. */
function mentions({ sign }: Reader, name: string): boolean {
  const text = sign ? byteString(sign.source.bytes, 0, sign.source.bytes.length) : "";
  return text.split(/[^\w.-]+/).includes(name);
}

/** Tells whether the program gets a key from another file than this one. */
export function findElsewhere(path: string, readers: readonly Reader[], folder: Folder): Elsewhere {
  const name = basename(path);
  const usual = [".env", ".env.local", name.replace(/\.local$/, "")].filter((other) => other !== name);
  return (key, isEmpty) => {
    const setters = usual.filter((other) => folder.sets(other, key));
    function gets(reader: Reader): boolean {
      if (reader.order) return isSetInOrder(reader.order, name, folder, key, isEmpty) ?? setters.length > 0;
      if (!reader.sign) return false;
      // A reader with no order gets the files that it is given. Code that we do not read may give it several.
      return mentions(reader, name) ? setters.some((other) => mentions(reader, other)) : setters.length > 0;
    }
    const concerned = readers.filter((reader) => handsOn(reader, key));
    if (concerned.length === 0) return { isSet: setters.length > 0 };
    const lacking = concerned.filter((reader) => !gets(reader));
    // Of several detected readers, one may only start the other.
    const isSet = lacking.length < concerned.length && lacking.every(({ sign }) => sign);
    if (isSet || setters.length === 0) return { isSet };
    const by = lacking[0]!;
    return { isSet, passedOver: { file: setters[0]!, by } };
  };
}
