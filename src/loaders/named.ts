import type { LoaderName } from "../syntax/loader-names.js";
import type { Reader } from "../syntax/reader.js";
import { LOADERS } from "./models/index.js";

/** A reader that the user named. */
export function namedReader(name: LoaderName): Reader {
  const loader = LOADERS[name];
  return { loader, title: loader.title, isNamed: true, order: loader.order };
}
