import { dotenvReadBy, type Summaries } from "../dialects/dotenv/known.js";
import { LOADERS } from "../dialects/dotenv/loaders/index.js";
import type { KnownLoader } from "../syntax/audit.js";
import type { DialectPicker } from "../syntax/dialect.js";
import type { LoaderName } from "../syntax/loader-names.js";
import { Detector } from "./detect.js";
import { displayPath } from "./paths.js";

interface Picked {
  pickDialect: DialectPicker;
  loaders: readonly LoaderName[] | undefined;
}

/** Gives each dotenv file the dialect of its loaders. Files with the same loaders share one. */
export class ProjectLoaders<Setup extends Picked> {
  readonly detector = new Detector();
  private readonly summaries: Summaries = new Map();
  private readonly setups = new Map<Setup, Map<string, Setup>>();

  /** `named` is what the user has said, if anything. */
  loadersOf(path: string | undefined, named: readonly LoaderName[] | undefined): KnownLoader[] {
    if (named || path === undefined) return (named ?? []).map((name) => ({ loader: LOADERS[name] }));
    return this.detector
      .detect(path)
      .map(({ name, origin, prefix }) => ({ loader: LOADERS[name], origin: displayPath(origin), prefix }));
  }

  setupFor(path: string | undefined, usual: Setup): Setup {
    const loaders = this.loadersOf(path, usual.loaders);
    if (loaders.length === 0) return usual;
    const setups = this.setups.get(usual) ?? new Map<string, Setup>();
    this.setups.set(usual, setups);
    const key = loaders.map(({ loader, origin }) => `${loader.name} ${origin}`).join("\0");
    if (!setups.has(key)) {
      const dialect = dotenvReadBy(loaders, this.summaries);
      setups.set(key, { ...usual, pickDialect: () => dialect });
    }
    return setups.get(key)!;
  }
}
