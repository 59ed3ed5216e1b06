import { Emitter } from '../system/events';
import { detach } from './detach';
import type { IsFile } from './file-finder';
import type { Problem } from './problem';
import { type Holder, ProblemList } from './problem-list';

/** What keeps a problem alive: the id of a build step, or one of the symbols below. */
export type Owner = string | symbol;

/** The last run of CMake, whether a configure or a build started it. */
export const CONFIGURE = Symbol('configure');
/** The latest build, for what does not outlive it. */
export const LAST_BUILD = Symbol('last build');
/** CMake's messages in the latest build, which a configure replaces too. */
export const CMAKE_IN_LAST_BUILD = Symbol('CMake in last build');
/** Findings that more lines may still add to. They are shown already, as those lines can be long in coming. */
export const UNFINISHED = Symbol('unfinished');

/** What an owner has reported since it was last discarded. */
interface Holdings extends Holder {
  readonly owner: Owner;
  readonly source: string | undefined;
  /** One for each of its problems. */
  readonly lists: ProblemList[];
  isLeaving: boolean;
}

/**
 * Holds each problem for as long as one of its owners does, and shows duplicates once. A discard takes effect
 * with the next `publish`, so a problem that has come back by then was never gone.
 */
export class ProblemStore {
  private readonly changes = new Emitter<ReadonlySet<string>>();
  private readonly byFile = new Map<string, ProblemList>();
  private readonly byOwner = new Map<Owner, Holdings>();
  private leaving: Holdings[] = [];
  private changedFiles = new Set<string>();

  readonly onDidChange = this.changes.event;

  files(): Iterable<string> {
    return this.byFile.keys();
  }

  heldFile(name: string): string | undefined {
    return this.byFile.get(name)?.file;
  }

  owners(): Owner[] {
    return [...this.byOwner.keys()];
  }

  problemsIn(file: string): Problem[] {
    return this.byFile.get(file)?.problems ?? [];
  }

  has(owner: Owner, problem: Problem): boolean {
    const holdings = this.byOwner.get(owner);
    return holdings !== undefined && (this.byFile.get(problem.file)?.has(holdings, problem) ?? false);
  }

  /** `source` is the file that the owner compiles, if that is known. */
  add(owner: Owner, problem: Problem, source?: string): void {
    const list = this.byFile.get(problem.file) ?? new ProblemList(problem.file);
    let holdings = this.byOwner.get(owner);
    if (!holdings) {
      const kept = typeof owner === 'string' ? detach(owner) : owner;
      holdings = { owner: kept, source, lists: [list], isLeaving: false };
      this.byOwner.set(kept, holdings);
    } else if (list.has(holdings, problem)) {
      return;
    } else {
      holdings.lists.push(list);
    }
    if (list.isEmpty) this.byFile.set(list.file, list);
    if (list.add(holdings, problem)) this.changedFiles.add(list.file);
  }

  discard(owner: Owner): void {
    const holdings = this.byOwner.get(owner);
    if (!holdings) return;
    holdings.isLeaving = true;
    this.byOwner.delete(owner);
    this.leaving.push(holdings);
  }

  /** Drops the problems in files that are gone, and those of units that will never be compiled again. */
  discardDeleted(isFile: IsFile): void {
    for (const { owner, source } of this.byOwner.values()) {
      if (source !== undefined && !isFile(source)) this.discard(owner);
    }
    for (const file of this.byFile.keys()) {
      if (isFile(file)) continue;
      this.byFile.delete(file);
      this.changedFiles.add(file);
    }
  }

  /** Tells listeners which files differ from the last time. The discard of the `printing` owner waits. */
  publish(printing?: Owner): void {
    const { leaving, changedFiles } = this;
    this.leaving = leaving.filter(({ owner }) => owner === printing);
    for (const holdings of leaving) if (holdings.owner !== printing) this.remove(holdings);
    if (changedFiles.size === 0) return;
    this.changedFiles = new Set();
    this.changes.fire(changedFiles);
  }

  private remove(holdings: Holdings): void {
    for (const list of new Set(holdings.lists)) {
      if (this.byFile.get(list.file) !== list || !list.remove(holdings)) continue;
      this.changedFiles.add(list.file);
      if (list.isEmpty) this.byFile.delete(list.file);
    }
  }
}
