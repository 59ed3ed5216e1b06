import path from 'node:path';
import type { BuildStep } from './build-step';
import { CompiledUnits } from './compiled-units';
import { detach } from './detach';
import type { FileFinder } from './file-finder';
import type { Finding } from './finding';
import { locate } from './locate';
import type { ParseOptions } from './options';
import type { Problem } from './problem';
import { CMAKE_IN_LAST_BUILD, CONFIGURE, LAST_BUILD, type Owner, type ProblemStore } from './problem-store';
import { UnitTracer } from './unit-tracer';

/** Linker warnings under Make and MSBuild, which do not say what was being linked. */
const LAST_BUILD_THAT_WORKED = Symbol('last build that worked');
/** Problems of the running build whose units are worked out at its end. */
const UNTRACED = Symbol('untraced');

interface Untraced {
  readonly problem: Problem;
  readonly fromLinker: boolean;
  /** The unit announced last, where that is a fair guess. */
  readonly likelyUnit: string | undefined;
}

/**
 * Decides, for one build, who owns each problem and so how long it stays. Errors last until the next build,
 * because a step that failed runs again. Warnings belong to the step that printed them.
 */
export class BuildOwnership {
  private readonly units: CompiledUnits;
  private readonly untraced: Untraced[] = [];
  private readonly cmakeWarnings: Problem[] = [];
  private didWork = false;
  private didRunCMake = false;

  constructor(
    private readonly store: ProblemStore,
    private readonly files: FileFinder,
    options: ParseOptions,
  ) {
    store.discard(LAST_BUILD);
    store.discard(CMAKE_IN_LAST_BUILD);
    store.beginBuild();
    this.units = new CompiledUnits(options);
  }

  stepRan({ tool, id, compiles }: BuildStep): void {
    if (id === undefined) return;
    if (!this.didWork) this.store.discard(LAST_BUILD_THAT_WORKED);
    this.didWork = true;
    this.store.renew(id);
    if (compiles && tool !== 'ninja') this.units.add(tool, id);
  }

  cmakeRan(): void {
    this.didRunCMake = true;
    this.store.discard(CONFIGURE);
  }

  /** `step` is the last one announced on the stream that the finding came from. */
  record(finding: Finding, step: BuildStep | undefined): void {
    const problem = locate(finding, this.files);
    if (step?.tool === 'ninja') {
      // Ninja prints a step's output in one piece, right after its status line.
      if (step.id === undefined || problem.severity === 'error') this.store.add(LAST_BUILD, problem);
      else this.assign(step.id, problem);
    } else if (finding.source === 'cmake') {
      this.store.add(CMAKE_IN_LAST_BUILD, problem);
      if (problem.severity !== 'error') this.cmakeWarnings.push(problem);
    } else {
      // Announcements and problems travel through different pipes, so either may be read first.
      this.store.add(UNTRACED, problem);
      const unit = finding.source === 'msvc' && step?.compiles ? step.id : undefined;
      this.untraced.push({
        problem,
        fromLinker: finding.fromLinker ?? false,
        likelyUnit: unit && detach(unit),
      });
    }
  }

  settle(): void {
    if (this.didRunCMake) for (const problem of this.cmakeWarnings) this.store.add(CONFIGURE, problem);

    this.store.sweep();
    const tracer = new UnitTracer(this.units, (unit, problem) => this.store.has(unit, problem));
    for (const untraced of this.untraced.splice(0)) {
      for (const owner of this.ownersOf(untraced, tracer)) this.assign(owner, untraced.problem);
    }
    this.store.discard(UNTRACED);
  }

  private ownersOf({ problem, fromLinker, likelyUnit }: Untraced, tracer: UnitTracer): readonly Owner[] {
    // Errors are traced as well: their include chains explain the warnings that follow.
    const traced = fromLinker ? [] : tracer.trace(problem);
    if (problem.severity === 'error') return [LAST_BUILD];
    if (fromLinker) return [this.didWork ? LAST_BUILD_THAT_WORKED : LAST_BUILD];
    if (traced.length > 0) return traced;
    const guessed = likelyUnit === undefined ? tracer.companionsOf(problem) : [likelyUnit];
    return guessed.length > 0 ? guessed : [LAST_BUILD];
  }

  private assign(owner: Owner, problem: Problem): void {
    this.store.add(owner, problem, () =>
      typeof owner === 'string' ? this.sourceOf(owner, problem) : undefined,
    );
  }

  /** Most warnings are in the unit's own source, and then there is no need to search the disk for it. */
  private sourceOf(object: string, { file }: Problem): string | undefined {
    return object.includes(`/${path.basename(file)}.`) ? file : this.files.findSourceOf(object);
  }
}
