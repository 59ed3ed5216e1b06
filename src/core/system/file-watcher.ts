import { unwatchFile, watchFile } from 'node:fs';
import type { Disposable } from './events';

const POLL_MS = 250;

/**
 * Watches a handful of paths. It polls, off the main thread, because these files often lie in folders that do
 * not exist yet, are deleted whole, or are on network drives, where change notifications fail.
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
