import { dotenvReadBy, knownLoader, type Summaries } from "../dialects/dotenv/known.js";
import type { KnownLoader } from "../syntax/audit.js";
import type { DialectPicker } from "../syntax/dialect.js";
import type { LoaderName } from "../syntax/loader-names.js";
import { type Detected, Detector } from "./detect.js";
import { displayPath } from "./paths.js";

interface Picked {
  pickDialect: DialectPicker;
  loaders: readonly LoaderName[] | undefined;
}

const NONE: readonly Detected[] = [];

export { Detector };

/** Gives each dotenv file the dialect of its loaders. Files with the same loaders share one. */
export class ProjectLoaders<Setup extends Picked> {
  private readonly summaries: Summaries = new Map();
  private readonly setups = new Map<Setup, Map<string, Setup>>();

  /** The answer for the last file, which most often holds for the next. */
  private last: { detected: readonly Detected[]; usual: Setup; setup: Setup } | undefined;

  constructor(readonly detector: Detector) {}

  setupFor(path: string | undefined, usual: Setup): Setup {
    const detected = usual.loaders || path === undefined ? NONE : this.detector.detect(path);
    if (this.last?.detected !== detected || this.last.usual !== usual)
      this.last = { detected, usual, setup: this.findSetup(detected, usual) };
    return this.last.setup;
  }

  private findSetup(detected: readonly Detected[], usual: Setup): Setup {
    const loaders: KnownLoader[] =
      usual.loaders?.map((name) => knownLoader(name)) ??
      detected.map(({ name, origin, prefix }) => knownLoader(name, displayPath(origin), prefix));
    if (loaders.length === 0) return usual;
    const setups = this.setups.get(usual) ?? new Map<string, Setup>();
    this.setups.set(usual, setups);
    const key = loaders.map(({ name, origin }) => `${name} ${origin}`).join("\0");
    if (!setups.has(key)) {
      const dialect = dotenvReadBy(loaders, this.summaries);
      setups.set(key, { ...usual, pickDialect: () => dialect });
    }
    return setups.get(key)!;
  }
}
