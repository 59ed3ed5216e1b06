import { Emitter } from '../system/events';
import { detach } from './detach';
import type { IsFile } from './file-finder';
import { isSameProblem, type Problem } from './problem';
import { ProblemList } from './problem-list';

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

interface Holdings {
  readonly owner: Owner;
  /** The file that the owner compiles, if that is known. */
  readonly source: string | undefined;
  /** In the order in which they were reported. */
  problems: Problem[];
  /** How many of them were reported since the last discard. The rest are on their way out. */
  confirmed: number;
  /** The last build in which the owner was at work. */
  build: number;
}

/**
 * Holds each problem for as long as one of its owners does, and shows duplicates once. A discard takes effect
 * with the next `publish`. Tools repeat themselves, and what has come back by then was never gone.
 */
export class ProblemStore {
  private readonly changes = new Emitter<ReadonlySet<string>>();
  private readonly byFile = new Map<string, ProblemList<Holdings>>();
  private readonly byOwner = new Map<Owner, Holdings>();
  private discarded: Holdings[] = [];
  private changedFiles = new Set<string>();
  private build = 0;

  readonly onDidChange = this.changes.event;

  files(): Iterable<string> {
    return this.byFile.keys();
  }

  heldFile(name: string): string | undefined {
    return this.byFile.get(name)?.file;
  }

  owners(): Iterable<Owner> {
    return this.byOwner.keys();
  }

  problemsIn(file: string): Problem[] {
    return this.byFile.get(file)?.problems ?? [];
  }

  /** Also true of a discarded problem, until the next `sweep`. */
  has(owner: Owner, problem: Problem): boolean {
    const holdings = this.byOwner.get(owner);
    return holdings !== undefined && (this.byFile.get(problem.file)?.has(holdings, problem) ?? false);
  }

  add(owner: Owner, problem: Problem, findSource?: () => string | undefined): void {
    const holdings = this.byOwner.get(owner) ?? this.createHoldings(owner, findSource?.());
    const expected = holdings.problems[holdings.confirmed];
    if (expected && isSameProblem(expected, problem)) {
      holdings.confirmed++;
      return;
    }
    this.dropUnconfirmed(holdings);

    const list = this.byFile.get(problem.file) ?? new ProblemList(problem.file);
    if (list.has(holdings, problem)) return;
    if (list.isEmpty) this.byFile.set(list.file, list);
    if (list.add(holdings, problem)) this.changedFiles.add(list.file);
    // As in the list, an array of one is made to size.
    if (holdings.confirmed++ === 0) holdings.problems = [problem];
    else holdings.problems.push(problem);
  }

  beginBuild(): void {
    this.build++;
  }

  /** Discards what a step reported in earlier builds. */
  renew(step: string): void {
    const holdings = this.byOwner.get(step);
    if (!holdings || holdings.build === this.build) return;
    holdings.build = this.build;
    this.discard(holdings.owner);
  }

  discard(owner: Owner): void {
    const holdings = this.byOwner.get(owner);
    if (!holdings) return;
    holdings.confirmed = 0;
    this.discarded.push(holdings);
  }

  /** Drops the problems in files that are gone, and those of units that will never be compiled again. */
  discardDeleted(isFile: IsFile): void {
    this.sweep();
    const gone = new Set([...this.byFile.keys()].filter((file) => !isFile(file)));
    for (const holdings of this.byOwner.values()) {
      const { owner, source, problems } = holdings;
      const lost = problems.filter(({ file }) => gone.has(file));
      if (lost.length === problems.length || (source !== undefined && !isFile(source))) {
        this.discard(owner);
      } else if (lost.length > 0) {
        holdings.problems = problems.filter(({ file }) => !gone.has(file));
        holdings.confirmed = holdings.problems.length;
        this.release(holdings, lost);
      }
    }
    this.sweep();
  }

  /** Carries out the discards, but for that of an owner which is still printing. */
  sweep(printing?: Owner): void {
    const { discarded } = this;
    this.discarded = discarded.filter(({ owner }) => owner === printing);
    for (const holdings of discarded) {
      if (holdings.owner === printing) continue;
      this.dropUnconfirmed(holdings);
      if (holdings.confirmed === 0) this.byOwner.delete(holdings.owner);
    }
  }

  /** Sweeps, and tells listeners which files differ from the last time. */
  publish(printing?: Owner): void {
    this.sweep(printing);
    const { changedFiles } = this;
    if (changedFiles.size === 0) return;
    this.changedFiles = new Set();
    this.changes.fire(changedFiles);
  }

  private createHoldings(owner: Owner, source: string | undefined): Holdings {
    const kept = typeof owner === 'string' ? detach(owner) : owner;
    const holdings = { owner: kept, source, problems: [], confirmed: 0, build: this.build };
    this.byOwner.set(kept, holdings);
    return holdings;
  }

  private dropUnconfirmed(holdings: Holdings): void {
    const { problems, confirmed } = holdings;
    if (confirmed < problems.length) this.release(holdings, problems.splice(confirmed));
  }

  private release(holdings: Holdings, problems: readonly Problem[]): void {
    const changed = new Set<ProblemList<Holdings>>();
    for (const problem of problems) {
      const list = this.byFile.get(problem.file);
      if (list?.release(holdings, problem)) changed.add(list);
    }
    for (const list of changed) {
      list.compact();
      this.changedFiles.add(list.file);
      if (list.isEmpty) this.byFile.delete(list.file);
    }
  }
}
