import { isDeepStrictEqual } from 'node:util';
import { Emitter } from '../system/events';
import { detach } from './detach';
import type { IsFile } from './file-finder';
import type { Problem } from './problem';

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
  readonly problems: Problem[];
  readonly source: string | undefined;
}

/** One problem as each of its owners reported it: the related information differs between them. */
type Reports = Map<Owner, Problem>;

/** Holds each problem for as long as one of its owners does, and shows duplicates once. */
export class ProblemStore {
  private readonly changes = new Emitter<ReadonlySet<string>>();
  private readonly byFile = new Map<string, Map<string, Reports>>();
  private readonly byOwner = new Map<Owner, Holdings>();
  /** For each file that was touched since the last event, what listeners know of it. */
  private readonly published = new Map<string, readonly Problem[]>();

  readonly onDidChange = this.changes.event;

  files(): Iterable<string> {
    return this.byFile.keys();
  }

  owners(): Owner[] {
    return [...this.byOwner.keys()];
  }

  problemsIn(file: string): Problem[] {
    const problems: Problem[] = [];
    for (const [first] of this.byFile.get(file)?.values() ?? []) if (first) problems.push(first[1]);
    return problems.sort(byPosition);
  }

  has(owner: Owner, problem: Problem): boolean {
    return this.byFile.get(problem.file)?.get(identityOf(problem))?.has(owner) ?? false;
  }

  /** `source` is the file that the owner compiles, if that is known. */
  add(owner: Owner, problem: Problem, source?: string): void {
    const inFile = this.touch(problem.file);
    const identity = identityOf(problem);
    const reports = inFile.get(identity) ?? new Map<Owner, Problem>();
    if (reports.has(owner)) return;

    let holdings = this.byOwner.get(owner);
    if (holdings) {
      holdings.problems.push(problem);
    } else {
      holdings = { owner: typeof owner === 'string' ? detach(owner) : owner, problems: [problem], source };
      this.byOwner.set(holdings.owner, holdings);
    }
    inFile.set(identity, reports.set(holdings.owner, problem));
  }

  discard(owner: Owner): void {
    for (const problem of this.byOwner.get(owner)?.problems ?? []) {
      const inFile = this.touch(problem.file);
      const identity = identityOf(problem);
      const reports = inFile.get(identity);
      reports?.delete(owner);
      if (reports?.size === 0) inFile.delete(identity);
      if (inFile.size === 0) this.byFile.delete(problem.file);
    }
    this.byOwner.delete(owner);
  }

  /** Drops the problems in files that are gone, and those of units that will never be compiled again. */
  discardDeleted(isFile: IsFile): void {
    for (const { owner, source } of this.byOwner.values()) {
      if (source !== undefined && !isFile(source)) this.discard(owner);
    }
    for (const file of this.byFile.keys()) {
      if (isFile(file)) continue;
      this.touch(file);
      this.byFile.delete(file);
    }
  }

  /** Tells listeners which files differ from the last time, if any do. */
  publish(): void {
    const changed = new Set<string>();
    for (const [file, before] of this.published) {
      const count = this.byFile.get(file)?.size ?? 0;
      if (count !== before.length || !isDeepStrictEqual(before, this.problemsIn(file))) changed.add(file);
    }
    this.published.clear();
    if (changed.size > 0) this.changes.fire(changed);
  }

  private touch(file: string): Map<string, Reports> {
    if (!this.published.has(file)) this.published.set(file, this.problemsIn(file));
    const inFile = this.byFile.get(file) ?? new Map<string, Reports>();
    this.byFile.set(file, inFile);
    return inFile;
  }
}

function identityOf({ line, column, severity, source, code, message }: Problem): string {
  return [line, column, severity, source, code, message].join('\0');
}

function byPosition(a: Problem, b: Problem): number {
  return a.line - b.line || (a.column ?? 0) - (b.column ?? 0) || (identityOf(a) < identityOf(b) ? -1 : 1);
}
