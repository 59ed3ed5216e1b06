// Each problem is filed under the step that printed it, and stays until that step runs again.
import { Emitter } from '../system/events';
import { statNow } from '../system/files';
import { type BuildStep, ownsOutput } from './build-steps';
import { FileFinder, type IsFile } from './file-finder';
import { copyOfText, type Finding } from './finding';
import { BuildOutput, ConfigureOutput, type OutputReader, type ParseOptions } from './output-reader';
import { compareProblems, isSameProblem, type Problem } from './problem';
import { UnitTracer } from './unit-tracer';

/** The id of a build step, or one of the stand-ins below for what no build step printed or should keep. */
type Step = string | symbol;

/** What is surprising in the kit, variant, preset or settings of the last operation. */
const SETUP = Symbol('setup');
/** The errors of the last build beside the active one. */
const SIDE_BUILD = Symbol('side build');
/** The reports of the last run under a checker. */
const CHECKER = Symbol('checker');
/** The last run of CMake, whether a configure or a build started it. */
const CONFIGURE = Symbol('configure');
/** Errors, since a step that failed is run again anyway, and warnings whose step is unknown. */
const LAST_BUILD = Symbol('last build');
/** CMake's messages in the last build. The next configure or build replaces them. */
const CMAKE_IN_LAST_BUILD = Symbol('CMake in last build');
/** Linker warnings under Make and MSBuild, which do not say what was being linked. */
const LAST_BUILD_THAT_WORKED = Symbol('last build that worked');
/** What Make or MSBuild printed so far. Its steps are worked out when the build ends. */
const UNTRACED = Symbol('untraced');
/** Messages that more lines may add to. They are shown already, as those lines can be long in coming. */
const UNFINISHED = Symbol('unfinished');

/** What is filed under one step. */
interface StepRecord {
  /** The file that the step compiles, if that is known. */
  readonly source: string | undefined;
  entries: Entry[];
}

/** One row of the Problems view. Many steps can print the same problem, as they do for a shared header. */
interface Entry {
  readonly problem: Problem;
  /** Each step's copy, with its own include chain. The first is shown. */
  readonly copies: Map<StepRecord, Copy>;
}

interface Copy {
  readonly problem: Problem;
  /** The number of the build that last printed it. */
  build: number;
}

/** What has to be remembered while one build runs. */
interface Build {
  readonly files: FileFinder;
  readonly units: UnitTracer;
  readonly untraced: { problem: Problem; fromLinker?: boolean; likelyUnit?: string }[];
  readonly cmakeWarnings: Problem[];
  runningStep?: string;
  ranAnyStep?: boolean;
  ranCMake?: boolean;
}

/** The problems of one project, kept from one configure or build to the next. Runs must not overlap. */
export class Problems {
  private readonly byStep = new Map<Step, StepRecord>();
  /** The same entries by file, sorted by position. */
  private readonly byFile = new Map<string, Entry[]>();
  /** For each file touched since listeners were last told, what it showed then. */
  private readonly shownBefore = new Map<string, readonly Problem[]>();
  private readonly changes = new Emitter<ReadonlySet<string>>();
  private buildNumber = 0;
  private buildDirectory: string | undefined;

  /** Names the files whose problems changed. Fires at most once for each call to this or to a reader. */
  readonly onDidChange = this.changes.event;

  constructor(private readonly isFile: IsFile = (file) => statNow(file)?.isFile() ?? false) {}

  /** Sorted by position. */
  problemsIn(file: string): readonly Problem[] {
    return (this.byFile.get(file) ?? []).map(shownProblem);
  }

  files(): Iterable<string> {
    return this.byFile.keys();
  }

  all(): Problem[] {
    return [...this.files()].flatMap((file) => this.problemsIn(file));
  }

  /** Replaces the problems of the last setup. */
  setSetup(problems: readonly Problem[]): void {
    this.replace(SETUP, problems);
  }

  /** They stay until the next build, beside the active one or in it. */
  setSideBuild(problems: readonly Problem[]): void {
    this.replace(SIDE_BUILD, problems);
  }

  /** They stay until the next run under a checker. */
  setChecker(problems: readonly Problem[]): void {
    this.replace(CHECKER, problems);
  }

  /** Replaces the problems of the last configure. */
  beginConfigure(options: ParseOptions): OutputReader {
    this.moveTo(options.buildDirectory);
    this.remove(CONFIGURE);
    this.remove(CMAKE_IN_LAST_BUILD);
    this.removeDeleted();
    const files = new FileFinder(options, this.isFile);
    const output = new ConfigureOutput(options, (finding) =>
      this.add(CONFIGURE, files.locate(finding), files),
    );
    return this.readerFor(output, files);
  }

  /** Drops the last build's errors at once, and its warnings as the steps that printed them run again. */
  beginBuild(options: ParseOptions): OutputReader {
    this.moveTo(options.buildDirectory);
    this.buildNumber++;
    this.remove(LAST_BUILD);
    this.remove(SIDE_BUILD);
    this.remove(CMAKE_IN_LAST_BUILD);
    const files = new FileFinder(options, this.isFile, (name) => this.fileWithProblems(name));
    const units = new UnitTracer(options, (unit, problem) => this.has(unit, problem));
    const build: Build = { files, units, untraced: [], cmakeWarnings: [] };
    const output = new BuildOutput(options, files, {
      onStep: (step) => this.nextStep(build, step),
      onFinding: (finding, step) => this.addFinding(build, finding, step),
      onCMakeRan: () => {
        build.ranCMake = true;
        this.remove(CONFIGURE);
        this.removeDeleted();
      },
    });
    return this.readerFor(output, files, () => this.endBuild(build));
  }

  /** Forgets all that builds reported, as after a clean. */
  clearBuild(): void {
    const kept: Step[] = [CONFIGURE, SETUP, CHECKER];
    for (const step of this.byStep.keys()) if (!kept.includes(step)) this.remove(step);
    this.notify();
  }

  private replace(step: Step, problems: readonly Problem[]): void {
    this.remove(step);
    for (const problem of problems) this.add(step, problem);
    this.notify();
  }

  private moveTo(buildDirectory: string): void {
    if (buildDirectory !== (this.buildDirectory ?? buildDirectory)) this.clearBuild();
    this.buildDirectory = buildDirectory;
  }

  private readerFor(
    output: ConfigureOutput | BuildOutput,
    files: FileFinder,
    onEnd?: () => void,
  ): OutputReader {
    this.notify();
    return {
      read: (lines, stream) => {
        this.remove(UNFINISHED);
        output.read(lines, stream);
        for (const { findings } of Object.values(output.streams))
          if (findings.current) this.add(UNFINISHED, files.locate(findings.current), files);
        this.notify();
      },
      end: (hasFailed = false) => {
        this.remove(UNFINISHED);
        output.end(hasFailed);
        onEnd?.();
        this.notify();
      },
    };
  }

  /** A step loses its old problems when it is over, not when it starts, so those it repeats do not flicker. */
  private nextStep(build: Build, step: BuildStep | undefined): void {
    const { runningStep } = build;
    if (runningStep !== undefined && runningStep !== step?.id)
      this.remove(runningStep, (copy) => copy.build < this.buildNumber);
    build.runningStep = step?.id;
    if (step?.id === undefined) return;
    if (!build.ranAnyStep) this.remove(LAST_BUILD_THAT_WORKED);
    build.ranAnyStep = true;
    if (step.compiles && !ownsOutput(step)) build.units.add(step.tool, step.id);
  }

  /** `step` is the last one announced on the stream that the finding came from. */
  private addFinding(build: Build, finding: Finding, step: BuildStep | undefined): void {
    const problem = build.files.locate(finding);
    const isError = problem.severity === 'error';
    if (ownsOutput(step)) {
      this.add(isError ? LAST_BUILD : (step.id ?? LAST_BUILD), problem, build.files);
    } else if (finding.source === 'cmake') {
      this.add(CMAKE_IN_LAST_BUILD, problem, build.files);
      if (!isError) build.cmakeWarnings.push(problem);
    } else {
      // Status lines and problems travel through different pipes, so either may be read first.
      this.add(UNTRACED, problem, build.files);
      const unit = finding.source === 'msvc' && step?.compiles ? step.id : undefined;
      build.untraced.push({ problem, fromLinker: finding.fromLinker, likelyUnit: unit && copyOfText(unit) });
    }
  }

  private endBuild(build: Build): void {
    const { files, units } = build;
    this.nextStep(build, undefined);
    if (build.ranCMake) for (const problem of build.cmakeWarnings) this.add(CONFIGURE, problem, files);

    for (const { problem, fromLinker, likelyUnit } of build.untraced.splice(0)) {
      const linkSteps = build.ranAnyStep ? [LAST_BUILD_THAT_WORKED] : [];
      // Errors are traced as well: their include chains explain the warnings that follow.
      const steps = fromLinker ? linkSteps : units.trace(problem, likelyUnit);
      if (problem.severity === 'error' || steps.length === 0) this.add(LAST_BUILD, problem, files);
      else for (const step of steps) this.add(step, problem, files);
    }
    this.remove(UNTRACED);
  }

  private add(step: Step, problem: Problem, files?: FileFinder): void {
    let record = this.byStep.get(step);
    if (!record) {
      const isBuildStep = typeof step === 'string';
      record = { source: isBuildStep ? files?.findSourceOf(step, problem.file) : undefined, entries: [] };
      this.byStep.set(isBuildStep ? copyOfText(step) : step, record);
    }
    let entry = this.entryOf(problem);
    const copy = entry?.copies.get(record);
    if (copy && (copy.build === this.buildNumber || isSameProblem(copy.problem, problem))) {
      copy.build = this.buildNumber;
      return;
    }

    this.touch(problem.file);
    if (!entry) {
      entry = { problem, copies: new Map() };
      const entries = this.byFile.get(problem.file) ?? [];
      this.byFile.set(problem.file, inserted(entries, positionIn(entries, problem), entry));
    }
    if (!copy) record.entries = inserted(record.entries, record.entries.length, entry);
    entry.copies.set(record, { problem, build: this.buildNumber });
  }

  /** Removes all of a step's problems, or those that pass the test. */
  private remove(step: Step, test: (copy: Copy) => boolean = () => true): void {
    const record = this.byStep.get(step);
    if (!record) return;
    const gone = record.entries.filter(({ copies }) => {
      const copy = copies.get(record);
      return copy && test(copy);
    });
    if (gone.length === 0) return;
    for (const { problem, copies } of gone) {
      this.touch(problem.file);
      copies.delete(record);
    }
    record.entries = record.entries.filter(({ copies }) => copies.has(record));
    if (record.entries.length === 0) this.byStep.delete(step);
  }

  /** Removes the problems in files that are gone, and those of steps whose source is gone. */
  private removeDeleted(): void {
    const gone = new Set([...this.files()].filter((file) => !this.isFile(file)));
    for (const [step, { source }] of this.byStep) {
      const isSourceGone = source !== undefined && !this.isFile(source);
      this.remove(step, ({ problem }) => isSourceGone || gone.has(problem.file));
    }
  }

  private has(step: Step, problem: Problem): boolean {
    const record = this.byStep.get(step);
    return record !== undefined && (this.entryOf(problem)?.copies.has(record) ?? false);
  }

  private entryOf(problem: Problem): Entry | undefined {
    const entries = this.byFile.get(problem.file);
    const entry = entries?.[positionIn(entries, problem)];
    return entry && compareProblems(entry.problem, problem) === 0 ? entry : undefined;
  }

  /** Returns the string that is stored already, so that a file's problems all share one. */
  private fileWithProblems(name: string): string | undefined {
    return this.byFile.get(name)?.find(({ copies }) => copies.size > 0)?.problem.file;
  }

  /** To be called before a file's problems are changed. */
  private touch(file: string): void {
    if (!this.shownBefore.has(file)) this.shownBefore.set(file, this.problemsIn(file));
  }

  /** Drops the entries that no step is left to print, and tells listeners which files now look different. */
  private notify(): void {
    const changed = new Set<string>();
    for (const [file, before] of this.shownBefore) {
      const entries = this.byFile.get(file) ?? [];
      const kept = entries.filter(({ copies }) => copies.size > 0);
      if (kept.length === 0) this.byFile.delete(file);
      else if (kept.length < entries.length) this.byFile.set(file, kept);
      const isSame =
        kept.length === before.length &&
        kept.every((entry, index) => isSameProblem(shownProblem(entry), before[index]));
      if (!isSame) changed.add(file);
    }
    this.shownBefore.clear();
    if (changed.size > 0) this.changes.fire(changed);
  }
}

function shownProblem({ problem, copies }: Entry): Problem {
  return copies.values().next().value?.problem ?? problem;
}

/** The index of the first entry that does not come before the problem. */
function positionIn(entries: readonly Entry[], problem: Problem): number {
  let low = 0;
  for (let high = entries.length; low < high;) {
    const middle = (low + high) >>> 1;
    const entry = entries[middle];
    if (entry && compareProblems(entry.problem, problem) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Most lists have one entry. An array that grows reserves room for sixteen more, so the first is made to size. */
function inserted(entries: Entry[], index: number, entry: Entry): Entry[] {
  if (entries.length === 0) return [entry];
  entries.splice(index, 0, entry);
  return entries;
}
