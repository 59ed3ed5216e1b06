import { isDeepStrictEqual } from 'node:util';
import { compareProblems, type Problem } from './problem';

/** Keeps problems alive. One that is leaving holds them only until it is removed, or another takes them over. */
export interface Holder {
  readonly isLeaving: boolean;
}

/** One problem, as each of its holders reported it: the related information differs between them. */
interface Entry {
  holder: Holder;
  problem: Problem;
  /** Made when needed: most problems have one holder, and a map is larger than all the rest. */
  others?: Map<Holder, Problem>;
}

/** The distinct problems of one file, in order. What changes the list returns whether `problems` changed. */
export class ProblemList {
  private entries: Entry[] = [];

  constructor(readonly file: string) {}

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** Each as its earliest holder reported it. */
  get problems(): Problem[] {
    return this.entries.map(({ problem }) => problem);
  }

  has(holder: Holder, problem: Problem): boolean {
    const entry = this.entryOf(problem);
    return entry !== undefined && (entry.holder === holder || (entry.others?.has(holder) ?? false));
  }

  add(holder: Holder, problem: Problem): boolean {
    const entry = this.entryOf(problem);
    if (entry?.holder.isLeaving && !entry.others?.size) return handOver(entry, holder, problem);
    if (entry) (entry.others ??= new Map()).set(holder, problem);
    // An array that grows reserves room for sixteen more, and most files have one problem.
    else if (this.isEmpty) this.entries = [{ holder, problem }];
    else this.entries.splice(this.positionOf(problem), 0, { holder, problem });
    return entry === undefined;
  }

  remove(holder: Holder): boolean {
    let hasChanged = false;
    for (const entry of this.entries) {
      entry.others?.delete(holder);
      if (entry.holder !== holder) continue;
      const [heir] = entry.others ?? [];
      if (!heir) continue;
      entry.others?.delete(heir[0]);
      if (handOver(entry, ...heir)) hasChanged = true;
    }
    const kept = this.entries.filter((entry) => entry.holder !== holder);
    if (kept.length === this.entries.length) return hasChanged;
    this.entries = kept;
    return true;
  }

  private entryOf(problem: Problem): Entry | undefined {
    const entry = this.entries[this.positionOf(problem)];
    return entry && compareProblems(entry.problem, problem) === 0 ? entry : undefined;
  }

  /** Of the first entry that does not come before the problem. */
  private positionOf(problem: Problem): number {
    let low = 0;
    for (let high = this.entries.length; low < high;) {
      const middle = (low + high) >>> 1;
      const entry = this.entries[middle];
      if (entry && compareProblems(entry.problem, problem) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Keeps the older of two equal problems, so that the newer one is garbage while that is still cheap. */
function handOver(entry: Entry, holder: Holder, problem: Problem): boolean {
  const differs = !isDeepStrictEqual(entry.problem.related, problem.related);
  entry.holder = holder;
  if (differs) entry.problem = problem;
  return differs;
}
