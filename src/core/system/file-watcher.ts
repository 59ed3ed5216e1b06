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
  // Node tells listeners of one path apart by identity, so each watcher needs its own.
  private readonly listener = (): void => this.onChange();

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
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.watch([]);
  }
}
