import type { Event } from '../system/events';
import { statNow } from '../system/files';
import { BuildReader } from './build-reader';
import { ConfigureReader } from './configure-reader';
import type { IsFile } from './file-finder';
import type { ParseOptions } from './options';
import type { OutputReader } from './output-reader';
import type { Problem } from './problem';
import { CONFIGURE, ProblemStore } from './problem-store';

export type { ParseOptions } from './options';
export type { OutputReader } from './output-reader';

/** The problems of one project, kept from one configure or build to the next. Runs must not overlap. */
export class ProblemLedger {
  private readonly store = new ProblemStore();

  /** Names the files whose problems changed. Fires at most once for each call to the ledger or to a reader. */
  readonly onDidChange: Event<ReadonlySet<string>> = this.store.onDidChange;

  constructor(private readonly isFile: IsFile = isFileOnDisk) {}

  /** Sorted by position. */
  problemsIn(file: string): readonly Problem[] {
    return this.store.problemsIn(file);
  }

  files(): Iterable<string> {
    return this.store.files();
  }

  /** Replaces the problems of the last configure. */
  beginConfigure(options: ParseOptions): OutputReader {
    this.moveTo(options.buildDirectory);
    const reader = new ConfigureReader(this.store, options, this.isFile);
    this.store.publish();
    return reader;
  }

  /** Drops the last build's errors at once, and its warnings as the steps that printed them run again. */
  beginBuild(options: ParseOptions): OutputReader {
    this.moveTo(options.buildDirectory);
    const reader = new BuildReader(this.store, options, this.isFile);
    this.store.publish();
    return reader;
  }

  private buildDirectory: string | undefined;
  private moveTo(buildDirectory: string): void {
    if (this.buildDirectory !== undefined && this.buildDirectory !== buildDirectory) this.clearBuild();
    this.buildDirectory = buildDirectory;
  }

  /** Forgets all that builds reported: for after a clean, or when the build directory changes. */
  clearBuild(): void {
    for (const owner of this.store.owners()) if (owner !== CONFIGURE) this.store.discard(owner);
    this.store.publish();
  }
}

function isFileOnDisk(file: string): boolean {
  return statNow(file)?.isFile() ?? false;
}
