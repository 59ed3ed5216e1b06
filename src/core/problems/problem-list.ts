import { compareProblems, isSameProblem, type Problem } from './problem';

/** One problem, as each of its holders reported it: the related information differs between them. */
interface Entry<Holder> {
  holder: Holder | undefined;
  problem: Problem;
  /** Made when needed: most problems have one holder, and a map is larger than all the rest. */
  others?: Map<Holder, Problem>;
}

/** The distinct problems of one file, in order. Adding and releasing return whether `problems` changes. */
export class ProblemList<Holder> {
  private entries: Entry<Holder>[] = [];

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
    if (entry) (entry.others ??= new Map()).set(holder, problem);
    // An array that grows reserves room for sixteen more, and most files have one problem.
    else if (this.isEmpty) this.entries = [{ holder, problem }];
    else this.entries.splice(this.positionOf(problem), 0, { holder, problem });
    return entry === undefined;
  }

  /** A problem that is left without a holder goes with `compact`, which takes one pass for any number. */
  release(holder: Holder, problem: Problem): boolean {
    const entry = this.entryOf(problem);
    entry?.others?.delete(holder);
    if (entry?.holder !== holder) return false;
    const [heir] = entry.others ?? [];
    entry.holder = heir?.[0];
    if (!heir) return true;
    entry.others?.delete(heir[0]);
    entry.problem = heir[1];
    return !isSameProblem(problem, entry.problem);
  }

  compact(): void {
    this.entries = this.entries.filter(({ holder }) => holder !== undefined);
  }

  private entryOf(problem: Problem): Entry<Holder> | undefined {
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
