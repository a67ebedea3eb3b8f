import type { Loader } from "../../syntax/loader.js";
import { dotenvEntries } from "./dotenv.js";
import { expand10 } from "./expand-10.js";
import { lastFileFirst, LOCAL_OVER_MODE } from "./orders.js";
import { readWith } from "./run.js";

const read = readWith((run) => expand10(run, dotenvEntries(run.text), (name) => run.env.get(name)), {
  returns: "lines",
});

/** A default wins over the file's own value of the variable. After an error, nothing of the file is loaded. */
export const next: Loader = {
  name: "next",
  title: "Next.js",
  version: "@next/env 16.5.3",
  read,
  order: { ...LOCAL_OVER_MODE, read: lastFileFirst(read) },
};
