import path from 'node:path';
import { NO_HELP } from '../driver/cache-copy';
import { CACHE_FILE, parseCacheRecords, readCacheText } from '../driver/cache-file';
import type { Project } from '../project/project';
import { Sequence } from '../system/async';
import { messageOf } from '../system/errors';
import { combine, type Disposable, Emitter } from '../system/events';
import { FileWatcher } from '../system/file-watcher';
import { type CacheEntry, type CacheListing, isOn, type Setters, splitList } from './draft';

const PROPERTY = /-(ADVANCED|MODIFIED|STRINGS)$/;

/** Follows the cache of a project's selected build directory, whoever writes it. */
export class CacheMonitor implements Disposable {
  private readonly listingChanged = new Emitter<CacheListing>();
  readonly onDidChangeListing = this.listingChanged.event;
  private readonly settersFound = new Emitter<Setters>();
  /** Apart from the listing, because planning a configure may have to wait for a setup script. */
  readonly onDidFindSetters = this.settersFound.event;

  private lastSeen: string | undefined;
  private readonly reads = new Sequence();
  private readonly plans = new Sequence();
  private readonly life = new AbortController();
  private readonly watcher = new FileWatcher(() => void this.refresh());
  private readonly resources: Disposable;

  constructor(private readonly project: Project) {
    this.resources = combine(
      this.watcher,
      project.modes.onDidChangeSetup(() => void this.reload()),
      project.modes.onDidChange(() => void this.reload()),
      project.onDidStartOperation((operation) => operation.onDidEnd(() => void this.refresh())),
    );
  }

  /** Reports the cache if it has changed. It never rejects. */
  refresh(): Promise<void> {
    return this.reads.run(() => this.read());
  }

  /** Reports the cache and its setters even if the file is the same. */
  reload(): Promise<void> {
    this.lastSeen = undefined;
    return this.refresh();
  }

  dispose(): void {
    this.life.abort();
    this.resources.dispose();
  }

  private async read(): Promise<void> {
    if (this.life.signal.aborted) return;
    try {
      const { buildDirectory } = await this.project.locate();
      const file = path.join(buildDirectory, CACHE_FILE);
      this.watcher.watch([file]);
      const text = await readCacheText(buildDirectory);
      const seen = `${file}\0${text ?? ''}`;
      if (seen === this.lastSeen) return;
      this.lastSeen = seen;
      this.listingChanged.fire(
        text === undefined
          ? { problem: `There is no cache in ${buildDirectory}. Configure to create one.` }
          : { file, entries: parseEntries(text) },
      );
      void this.plans.run(() => this.findSetters());
    } catch (error) {
      this.lastSeen = undefined;
      this.listingChanged.fire({ problem: messageOf(error) });
    }
  }

  private async findSetters(): Promise<void> {
    try {
      const { setup } = await this.project.plan({ signal: this.life.signal });
      this.settersFound.fire([...setup.cache].map(([name, { origin }]) => [name, origin.label]));
    } catch (error) {
      // The next configure reports it. Until then the cache can still be read.
      this.project.workspace.log.debug(`Cannot tell who sets the cache entries: ${messageOf(error)}`);
      this.settersFound.fire([]);
    }
  }
}

/** The entries of a CMakeCache.txt, which stores each property as an entry of its own: `NAME-ADVANCED`. */
export function parseEntries(cacheText: string): CacheEntry[] {
  const records = new Map(parseCacheRecords(cacheText).map((record) => [record.name, record]));
  const propertyOf = (name: string, property: string): string => {
    const record = records.get(`${name}-${property}`);
    return record?.type === 'INTERNAL' ? record.text : '';
  };
  return [...records.values()]
    .filter(({ name, type }) => type !== 'INTERNAL' || !PROPERTY.test(name))
    .map(({ name, type, text, help }) => ({
      name,
      type,
      text,
      help: help === NO_HELP ? '' : help,
      isAdvanced: isOn(propertyOf(name, 'ADVANCED')),
      choices: splitList(propertyOf(name, 'STRINGS')),
    }));
}
