import type { CMakeDriver } from '../driver/cmake-driver';
import { type ConfigurePlan, planConfigure, type PlanRequest } from '../driver/configure-plan';
import type { RunContext } from '../driver/tool-runner';
import { expand } from '../settings/expansion';
import { type BuildSetup, type Companion, namedValuesOf } from '../setup/build-setup';
import { type ProjectContext, projectScope } from '../setup/project-context';
import { openSetting, UserError } from '../system/errors';
import { companionsOf, type Step } from './job';
import { assertUsable } from './lists-file';
import type { ModeSwitch } from './mode-switch';
import type { OperationQueue } from './operation-queue';
import type { PinnedPresets } from './preset-mode';

export type PlanOptions = Partial<Omit<PlanRequest, 'isToolchainNew'>> & { readonly presets?: PinnedPresets };

interface Configured {
  readonly exitCode: number;
  readonly setup: BuildSetup;
}

/** Carries out the steps of a job once the queue has given it its turn. */
export class JobRunner {
  /** These two differ while a toolchain that the user selected has yet to reach the build directory. */
  private toolchainsSelected = 0;
  private toolchainsApplied = 0;

  constructor(
    private readonly context: ProjectContext,
    private readonly modes: ModeSwitch,
    private readonly driver: CMakeDriver,
    private readonly queue: OperationQueue,
  ) {}

  noteToolchainSelected(): void {
    this.toolchainsSelected++;
  }

  async plan({ presets, deletion = 'nothing', ...request }: PlanOptions): Promise<ConfigurePlan> {
    await assertUsable(this.context);
    const isToolchainNew = !presets && this.toolchainsApplied < this.toolchainsSelected;
    const plan = await planConfigure(await this.modes.sourceFor(presets), {
      ...request,
      deletion,
      isToolchainNew,
    });
    this.context.workspace.host.secrets.learn(namedValuesOf(plan.setup));
    return plan;
  }

  async run(steps: readonly Step[], context: RunContext): Promise<number> {
    // Steps with the same presets share one setup, so that a change of kit cannot come between them.
    let last: { presets: Step['presets']; setup: BuildSetup } | undefined;
    for (const step of steps) {
      if (step.kind === 'configure' || !last || last.presets !== step.presets) {
        const companions = steps.filter(({ presets }) => presets === step.presets).flatMap(companionsOf);
        const { exitCode, setup } = await this.configure(step, companions, context);
        if (exitCode !== 0) return exitCode;
        last = { presets: step.presets, setup };
      }
      const exitCode = await this.perform(step, last.setup, context);
      if (exitCode !== 0) return exitCode;
    }
    return 0;
  }

  private perform(step: Step, setup: BuildSetup, context: RunContext): Promise<number> | number {
    switch (step.kind) {
      case 'configure':
      case 'update':
        return 0;
      case 'build':
        return this.driver.build(setup, step.targets ?? [], context);
      case 'custom':
        return step.run(setup, this.driver, context);
      case 'install':
        return this.driver.install(setup, context);
      case 'test':
      case 'package':
        return this.driver.runCompanion(setup, step.kind, context);
    }
  }

  private async configure(
    step: Step,
    companions: readonly Companion[],
    context: RunContext,
  ): Promise<Configured> {
    const { toolchainsSelected } = this;
    const { workspace, toolbox, sourceDirectory } = this.context;
    const deletion = step.kind === 'configure' ? step.deletion : undefined;
    const makePlan = (): Promise<ConfigurePlan> =>
      this.plan({ deletion, companions, presets: step.presets, signal: context.signal });

    let plan = step.kind === 'configure' ? undefined : await makePlan();
    const { reconfigures, reason } = plan
      ? await this.driver.verdictOn(plan)
      : { reconfigures: true, reason: 'you asked for it' };
    let exitCode = 0;
    if (plan && !reconfigures) {
      workspace.log.info(`${reason}, so CMake does not configure.`);
    } else {
      if (!plan) toolbox.scripts.forget(deletion && deletion !== 'nothing' ? 'all' : 'scripts');
      // The task may write the very script, toolchain file or preset that the plan is made from.
      if (await this.runHook('preConfigureTask', context)) plan = undefined;
      plan ??= await makePlan();
      workspace.log.info(`Configuring ${sourceDirectory} because ${plan.deletionReason ?? reason}.`);
      exitCode = await this.driver.configure(
        plan,
        context,
        step.kind === 'configure' ? step.watcher : undefined,
      );
    }
    if (!step.presets) this.toolchainsApplied = toolchainsSelected;
    if (reconfigures && exitCode === 0) await this.runHook('postConfigureTask', context);
    return { exitCode, setup: plan.setup };
  }

  /** Resolves to whether a task ran. A configure that such a task causes runs none. */
  private async runHook(
    key: 'preConfigureTask' | 'postConfigureTask',
    context: RunContext,
  ): Promise<boolean> {
    const { workspace } = this.context;
    const written = workspace.settings().get(key);
    if (written === null || this.queue.isLent) return false;
    await assertUsable(this.context);
    const label = await expand(written, projectScope(this.context, context.signal));
    workspace.log.info(`Running the task "${label}", from cmake.${key}.`);
    context.report(`Running ${label}`);
    const exitCode = await this.queue.lend(() => workspace.runTask(label, context.signal));
    if (exitCode === 0) return true;
    throw new UserError(
      `The task "${label}" of cmake.${key} failed with exit code ${exitCode}. See its terminal.`,
      openSetting(`cmake.${key}`),
    );
  }
}
