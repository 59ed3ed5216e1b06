import { unwatchFile, watchFile } from 'node:fs';
import type { Disposable } from './events';

const POLL_MS = 250;

/**
 * Watches a handful of paths by polling, off the main thread. VS Code's watcher (measured in 1.139 on Linux) goes
 * silent on a folder that is deleted and made again at once, or renamed, as build directories are, and finds a
 * missing path up to 5 s late. Watching the nearest folder that exists misses more: also edits through a link and
 * under `files.watcherExclude`. In 1.91 the API promises nothing for a path that is missing or gets deleted.
 */
export class FileWatcher implements Disposable {
  private readonly watched = new Set<string>();
  private isDisposed = false;
  private secondLook: NodeJS.Timeout | undefined;
  private readonly listener = (): void => {
    this.onChange();
    this.lookAgainSoon();
  };

  constructor(private readonly onChange: () => void) {}

  /** Replaces the set of watched paths. */
  watch(files: readonly string[]): void {
    for (const file of this.watched) {
      if (files.includes(file)) continue;
      unwatchFile(file, this.listener);
      this.watched.delete(file);
    }
    for (const file of files) {
      if (this.isDisposed || this.watched.has(file)) continue;
      watchFile(file, { interval: POLL_MS, persistent: false }, this.listener);
      this.watched.add(file);
      this.lookAgainSoon();
    }
  }

  /** For an owner that has seen a state which the poll has not: if that is undone at once, no poll would tell. */
  lookAgainSoon(): void {
    clearTimeout(this.secondLook);
    if (!this.isDisposed) this.secondLook = setTimeout(this.onChange, 2 * POLL_MS).unref();
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.secondLook);
    this.watch([]);
  }
}
