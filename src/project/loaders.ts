import { dotenvReadBy } from "../dialects/dotenv/known.js";
import { namedReader } from "../loaders/named.js";
import { Source } from "../source/source.js";
import type { Reader } from "../syntax/reader.js";
import type { DialectPicker } from "../syntax/dialect.js";
import type { LoaderName } from "../syntax/loader-names.js";
import { type Detected, Detector } from "./detect.js";
import { displayPath } from "./paths.js";

interface Picked {
  pickDialect: DialectPicker;
  loaders: readonly LoaderName[] | undefined;
  isStrict: boolean;
}

const NONE: readonly Detected[] = [];

export { Detector };

/** Gives each dotenv file the dialect of its loaders. Files with the same loaders share one. */
export class ProjectLoaders<Setup extends Picked> {
  private readonly setups = new Map<Setup, Map<string, Setup>>();

  /** The answer for the last file, which most often holds for the next. */
  private last: { detected: readonly Detected[]; usual: Setup; setup: Setup } | undefined;

  constructor(readonly detector: Detector) {}

  setupFor(path: string | undefined, usual: Setup): Setup | Promise<Setup> {
    const detected = usual.loaders || path === undefined ? NONE : this.detector.detect(path);
    if (this.last?.detected !== detected || this.last.usual !== usual)
      this.last = { detected, usual, setup: this.findSetup(detected, usual) };
    return this.last.setup;
  }

  private findSetup(detected: readonly Detected[], usual: Setup): Setup {
    const loaders: Reader[] =
      usual.loaders?.map(namedReader) ??
      detected.map(({ name, origin, prefix }) => ({
        ...namedReader(name),
        isNamed: usual.isStrict,
        sign: { source: new Source(displayPath(origin), new Uint8Array()) },
        keys: prefix ? { has: (key) => key.startsWith(prefix), description: `the ${prefix} keys` } : undefined,
      }));
    if (loaders.length === 0) return usual;
    const setups = this.setups.get(usual) ?? new Map<string, Setup>();
    this.setups.set(usual, setups);
    const key = loaders.map(({ loader, sign }) => `${loader.name} ${sign?.source.name}`).join("\0");
    if (!setups.has(key)) {
      const dialect = dotenvReadBy(loaders);
      setups.set(key, { ...usual, pickDialect: () => dialect });
    }
    return setups.get(key)!;
  }
}
