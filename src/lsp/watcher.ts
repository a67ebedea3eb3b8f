import { type Stats, statSync } from "node:fs";

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // What cannot be looked at counts as absent, until it can.
    return undefined;
  }
}

const stampOf = (stats: Stats | undefined): string =>
  stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";

/** Tells whether files or folders have changed since it was made. Looking works in every editor, and for absent files. */
export class Watcher {
  private readonly stamps = new Map<string, string>();
  private readonly since = Date.now();

  add(path: string): void {
    if (this.stamps.has(path)) return;
    const stats = statsOf(path);
    // A path may be added after it was read, and have changed in between.
    const isFresh = stats !== undefined && stats.ctimeMs > this.since + 1 && stats.ctimeMs <= Date.now();
    this.stamps.set(path, isFresh ? "changed" : stampOf(stats));
  }

  get hasChanged(): boolean {
    for (const [path, stamp] of this.stamps) if (stampOf(statsOf(path)) !== stamp) return true;
    return false;
  }
}
