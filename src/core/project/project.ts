import path from 'node:path';
import { CMakeDriver, type Verdict } from '../driver/cmake-driver';
import type { ConfigurePlan, Deletion } from '../driver/configure-plan';
import type { Snapshot } from '../driver/snapshot';
import type { KitManager } from '../kits/kit-manager';
import type { ProblemLedger } from '../problems/problem-ledger';
import type { Workspace } from '../settings/workspace';
import type { BuildLocation } from '../setup/build-setup';
import type { ProjectContext } from '../setup/project-context';
import { CancelledError, UserError } from '../system/errors';
import { combine, type Disposable, Emitter } from '../system/events';
import { type Job, keyOf, onlyBuilds, PRESET_TARGETS } from './job';
import { JobRunner, type PlanOptions } from './job-runner';
import { ModeSwitch } from './mode-switch';
import { type Operation, OperationQueue } from './operation-queue';
import { Selection, type SelectionStore } from './selection';

/**
 * One source directory: what is selected for it, its queue of operations, and its latest snapshot.
 * Operations resolve to the tool's exit code. Creating a project runs nothing and changes no file.
 */
export class Project implements Disposable {
  readonly workspace: Workspace;
  readonly sourceDirectory: string;
  readonly selection: Selection;
  readonly modes: ModeSwitch;
  readonly problems;
  readonly onDidChangeModel;
  readonly onDidStartOperation;

  /** Grows whenever something that a build depends on is known to have changed. */
  revision = 0;
  cancellations = 0;

  private readonly cancelled = new Emitter();
  /** For work on the project that runs outside its queue. */
  readonly onDidCancel = this.cancelled.event;

  private readonly life = new AbortController();
  private readonly queue = new OperationQueue();
  private readonly driver: CMakeDriver;
  private readonly runner: JobRunner;
  private readonly resources: Disposable;

  constructor(
    readonly context: ProjectContext,
    kitManager: KitManager,
    store: SelectionStore,
    problems?: ProblemLedger,
  ) {
    this.workspace = context.workspace;
    this.sourceDirectory = context.sourceDirectory;
    this.selection = new Selection(store);
    this.modes = new ModeSwitch(context, this.selection, kitManager);
    this.driver = new CMakeDriver(this.workspace, this.sourceDirectory, problems);
    this.runner = new JobRunner(context, this.modes, this.driver, this.queue);
    this.problems = this.driver.problems;
    this.onDidChangeModel = this.driver.model.onDidChange;
    this.onDidStartOperation = this.queue.onDidStart;
    const selections = this.modes.onDidChangeSetup((change) => {
      if (change === 'toolchain') this.runner.noteToolchainSelected();
      this.noteChange();
    });
    this.resources = combine(this.modes, this.driver, selections);
  }

  /** That of its workspace folder, unless it shares the folder with other projects. */
  get name(): string {
    const { folder } = this.workspace;
    return (this.context.hasSiblings ? path.relative(folder.path, this.sourceDirectory) : '') || folder.name;
  }

  /** Aborts when the project is disposed of. */
  get lifetime(): AbortSignal {
    return this.life.signal;
  }

  /** The last good model, which may be out of date. */
  get snapshot(): Snapshot | undefined {
    return this.driver.model.snapshot;
  }

  get runningOperation(): Operation | undefined {
    return this.queue.running;
  }

  /** What Build builds. None leaves that to the build preset, or means all. */
  get buildTargets(): readonly string[] {
    const { buildTarget } = this.selection.values;
    return buildTarget === undefined ? [] : [buildTarget];
  }

  get buildTargetLabel(): string {
    const [only, ...others] =
      this.buildTargets.length > 0 ? this.buildTargets : this.modes.current.defaultTargets;
    return only !== undefined && others.length === 0 ? only : PRESET_TARGETS;
  }

  /** A setting changed or a file was saved, so what is running now no longer answers a new request. */
  noteChange(savedFile?: string): void {
    this.revision++;
    this.queue.invalidate();
    if (savedFile !== undefined) this.driver.noteSaved(savedFile);
  }

  async locate(): Promise<BuildLocation> {
    return (await this.modes.decide()).locate();
  }

  /** Reads the selected build directory as it is. It never runs CMake. */
  async loadModel(): Promise<Snapshot | undefined> {
    await this.driver.model.load(await this.locate());
    return this.snapshot;
  }

  /** Waits for the configures that were requested so far, however they end. */
  async whenConfigureEnds(): Promise<void> {
    // Inside a substitution, such a configure may be the one that is waiting for us.
    if (this.context.toolbox.trail.innermost === undefined) await this.queue.whenModelSettles();
  }

  /** What a configure would do now. */
  plan(options: PlanOptions = {}): Promise<ConfigurePlan> {
    return this.runner.plan(options);
  }

  verdictOn(plan: ConfigurePlan): Promise<Verdict> {
    return this.driver.verdictOn(plan);
  }

  async run({ steps, ...options }: Job): Promise<number> {
    if (this.lifetime.aborted) throw new CancelledError();
    const command = this.context.toolbox.trail.innermost;
    if (command !== undefined) {
      throw new UserError(
        `\${command:${command}} has to configure or build, so it cannot be used in a setting that configuring needs. Remove it there.`,
      );
    }
    if (!steps.every(onlyBuilds)) this.revision++;
    return this.queue.run({
      ...options,
      key: keyOf(steps),
      onlyBuilds: steps.every(onlyBuilds),
      run: async (context) => {
        try {
          return await this.runner.run(steps, context);
        } finally {
          // Steps with presets of their own leave the model of another build directory behind.
          if (steps.some((step) => step.presets)) await this.loadModel().catch(() => undefined);
        }
      },
    });
  }

  configure(deletion: Deletion = 'nothing'): Promise<number> {
    return this.run({ steps: [{ kind: 'configure', deletion }] });
  }

  configureIfStale({ isAutomatic = false } = {}): Promise<number> {
    return this.run({ steps: [{ kind: 'update' }], isAutomatic });
  }

  build(targets = this.buildTargets): Promise<number> {
    return this.run({ steps: [{ kind: 'build', targets }] });
  }

  /** Resolves once every process of this project has ended. */
  cancel(): Promise<void> {
    this.cancellations++;
    this.cancelled.fire();
    return this.queue.cancelAll();
  }

  /** Forgets all that was selected or remembered. It deletes no file. */
  async reset(): Promise<void> {
    await this.cancel();
    this.context.toolbox.scripts.forget('all');
    this.problems.clearBuild();
    this.noteChange();
    await this.selection.reset();
  }

  dispose(): Promise<void> {
    this.life.abort();
    this.resources.dispose();
    return this.cancel();
  }
}
