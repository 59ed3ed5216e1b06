import path from 'node:path';
import { CMakeDriver } from '../driver/cmake-driver';
import { type ConfigurePlan, type Deletion, planConfigure } from '../driver/configure-plan';
import type { Snapshot } from '../driver/snapshot';
import type { RunContext } from '../driver/tool-runner';
import type { KitManager } from '../kits/kit-manager';
import type { Workspace } from '../settings/workspace';
import type { BuildLocation, BuildSetup } from '../setup/build-setup';
import type { Toolbox } from '../setup/toolbox';
import { CancelledError, openSetting, UserError } from '../system/errors';
import { combine, type Disposable } from '../system/events';
import { isFile } from '../system/files';
import { assertTrusted } from '../system/process';
import { KitMode } from './kit-mode';
import { type Operation, OperationQueue, type OperationRequest } from './operation-queue';
import { Selection, type SelectionStore } from './selection';

export interface ProjectOptions {
  readonly workspace: Workspace;
  readonly sourceDirectory: string;
  readonly toolbox: Toolbox;
  readonly kitManager: KitManager;
  readonly store: SelectionStore;
}

interface Configured {
  readonly exitCode: number;
  readonly setup: BuildSetup;
}

/**
 * One source directory: what is selected for it, its queue of operations, and its latest snapshot.
 * Operations resolve to the tool's exit code. Creating a project runs nothing and changes no file.
 */
export class Project implements Disposable {
  readonly workspace: Workspace;
  readonly sourceDirectory: string;
  readonly selection: Selection;
  readonly kitMode: KitMode;

  private readonly toolbox: Toolbox;
  private readonly driver: CMakeDriver;
  private readonly queue = new OperationQueue();
  private readonly resources: Disposable;
  /** These two differ while a toolchain that the user selected has yet to reach the build directory. */
  private toolchainsSelected = 0;
  private toolchainsApplied = 0;
  private readonly life = new AbortController();
  /** Aborts when the project is disposed of. */
  readonly lifetime = this.life.signal;
  cancellations = 0;
  /** Grows whenever something that a build depends on is known to have changed. */
  revision = 0;

  readonly onDidStartOperation = this.queue.onDidStart;
  readonly onDidChangeModel;
  readonly onDidChangeSetup;
  readonly problems;

  constructor({ workspace, sourceDirectory, toolbox, kitManager, store }: ProjectOptions) {
    this.workspace = workspace;
    this.sourceDirectory = sourceDirectory;
    this.toolbox = toolbox;
    this.selection = new Selection(store);
    this.kitMode = new KitMode(
      { workspace, toolbox, sourceDirectory },
      this.selection,
      kitManager.catalogFor(workspace),
    );
    this.driver = new CMakeDriver(workspace, sourceDirectory);
    this.onDidChangeModel = this.driver.model.onDidChange;
    this.problems = this.driver.problems;
    this.onDidChangeSetup = this.kitMode.onDidChangeSetup;
    const selections = this.onDidChangeSetup((change) => {
      if (change === 'toolchain') this.toolchainsSelected++;
      this.noteChange();
    });
    this.resources = combine(this.kitMode, this.driver, selections);
  }

  get listsFile(): string {
    return path.join(this.sourceDirectory, 'CMakeLists.txt');
  }

  /** The last good model, which may be out of date. */
  get snapshot(): Snapshot | undefined {
    return this.driver.model.snapshot;
  }

  get runningOperation(): Operation | undefined {
    return this.queue.running;
  }

  get buildTarget(): string {
    return this.selection.values.buildTarget ?? 'all';
  }

  /** A setting changed or a file was saved, so what is running now no longer answers a new request. */
  noteChange(savedFile?: string): void {
    this.revision++;
    this.queue.invalidate();
    if (savedFile !== undefined) this.driver.noteSaved(savedFile);
  }

  locate(): Promise<BuildLocation> {
    return this.kitMode.locate();
  }

  /** Reads the selected build directory as it is. It never runs CMake. */
  async loadModel(): Promise<Snapshot | undefined> {
    await this.driver.model.load(await this.locate());
    return this.snapshot;
  }

  /** Waits for the configures that were requested so far, however they end. */
  async whenConfigureEnds(): Promise<void> {
    // Inside a substitution, such a configure may be the one that is waiting for us.
    if (this.toolbox.trail.innermost === undefined) await this.queue.whenModelSettles();
  }

  /** What a configure would do now. */
  async plan(deletion: Deletion = 'nothing', signal?: AbortSignal): Promise<ConfigurePlan> {
    await this.assertUsable();
    return planConfigure(this.kitMode, {
      deletion,
      signal,
      isToolchainNew: this.toolchainsApplied < this.toolchainsSelected,
    });
  }

  async assertUsable(): Promise<void> {
    assertTrusted(this.workspace.host);
    if (await isFile(this.listsFile)) return;
    throw new UserError(
      `There is no CMakeLists.txt in ${this.sourceDirectory}. Create one, or set cmake.sourceDirectory to the folder that has it.`,
      openSetting('cmake.sourceDirectory'),
    );
  }

  /** Always runs CMake. */
  configure(deletion: Deletion = 'nothing'): Promise<number> {
    return this.enqueue({
      key: `configure, deleting ${deletion}`,
      run: async (context) => (await this.forceConfigure(deletion, context)).exitCode,
    });
  }

  configureAndBuild(deletion: Deletion, targets: readonly string[] = [this.buildTarget]): Promise<number> {
    return this.enqueue({
      key: `configure, deleting ${deletion}, and build ${JSON.stringify(targets)}`,
      run: async (context) => {
        const { exitCode, setup } = await this.forceConfigure(deletion, context);
        return exitCode === 0 ? this.driver.build(setup, targets, context) : exitCode;
      },
    });
  }

  configureIfStale({ isAutomatic = false } = {}): Promise<number> {
    return this.enqueue({
      key: 'configure if stale',
      isAutomatic,
      run: (context) => this.whenConfigured(context, () => Promise.resolve(0)),
    });
  }

  build(targets: readonly string[] = [this.buildTarget]): Promise<number> {
    return this.enqueue({
      key: `build ${JSON.stringify(targets)}`,
      onlyBuilds: !targets.includes('clean'),
      run: (context) => this.whenConfigured(context, (setup) => this.driver.build(setup, targets, context)),
    });
  }

  install(): Promise<number> {
    return this.enqueue({
      key: 'install',
      onlyBuilds: true,
      run: (context) =>
        this.whenConfigured(context, (setup) => {
          if (this.snapshot?.hasInstallRules !== false) return this.driver.build(setup, ['install'], context);
          throw new UserError('This project installs nothing. Add an install() rule to its CMakeLists.txt.');
        }),
    });
  }

  clean(): Promise<number> {
    return this.build(['clean']);
  }

  cleanRebuild(targets: readonly string[] = [this.buildTarget]): Promise<number> {
    return this.enqueue({
      key: `clean and build ${JSON.stringify(targets)}`,
      run: (context) =>
        this.whenConfigured(
          context,
          async (setup) =>
            (await this.driver.build(setup, ['clean'], context)) ||
            this.driver.build(setup, targets, context),
        ),
    });
  }

  /** Resolves once every process of this project has ended. */
  cancel(): Promise<void> {
    this.cancellations++;
    return this.queue.cancelAll();
  }

  /** Forgets all that was selected or remembered. It deletes no file. */
  async reset(): Promise<void> {
    await this.cancel();
    this.toolbox.scripts.forgetAll();
    this.problems.clearBuild();
    this.noteChange();
    await this.selection.reset();
  }

  dispose(): Promise<void> {
    this.life.abort();
    this.resources.dispose();
    return this.cancel();
  }

  private enqueue(request: OperationRequest): Promise<number> {
    if (this.lifetime.aborted) return Promise.reject(new CancelledError());
    const command = this.toolbox.trail.innermost;
    if (command === undefined) {
      if (!request.onlyBuilds) this.revision++;
      return this.queue.run(request);
    }
    return Promise.reject(
      new UserError(
        `\${command:${command}} has to configure or build, so it cannot be used in a setting that configuring needs. Remove it there.`,
      ),
    );
  }

  private async whenConfigured(
    context: RunContext,
    next: (setup: BuildSetup) => Promise<number>,
  ): Promise<number> {
    const { exitCode, setup } = await this.runConfigure('nothing', context, (plan) =>
      this.driver.whyConfigure(plan),
    );
    return exitCode === 0 ? next(setup) : exitCode;
  }

  private forceConfigure(deletion: Deletion, context: RunContext): Promise<Configured> {
    if (deletion === 'nothing') this.toolbox.scripts.forgetScripts();
    else this.toolbox.scripts.forgetAll();
    return this.runConfigure(deletion, context, (plan) => plan.deletionReason ?? 'you asked for it');
  }

  /** Runs CMake if `findReason` gives a reason to. */
  private async runConfigure(
    deletion: Deletion,
    context: RunContext,
    findReason: (plan: ConfigurePlan) => string | Promise<string | undefined>,
  ): Promise<Configured> {
    const { toolchainsSelected } = this;
    const plan = await this.plan(deletion, context.signal);
    const reason = await findReason(plan);
    if (reason) this.workspace.log.info(`Configuring ${this.sourceDirectory} because ${reason}.`);
    const exitCode = reason ? await this.driver.configure(plan, context) : 0;
    this.toolchainsApplied = toolchainsSelected;
    return { exitCode, setup: plan.setup };
  }
}
