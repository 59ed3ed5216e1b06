import type { CMakeDriver } from '../driver/cmake-driver';
import type { RunContext } from '../driver/tool-runner';
import type { Launch } from '../launch/launch';
import { DID_NOT_FINISH, type Job, type Step } from '../project/job';
import type { Workspace } from '../settings/workspace';
import { CancelledError, messageOf, openSetting, UserError } from '../system/errors';
import { CTest } from './ctest';
import type { KnownTests } from './known-tests';
import { type FileCoverage, readCoverage } from './lcov';
import { type Prepared, TestBuilder, type TestChoice } from './test-builder';
import { isDisabled, type TestCase } from './test-case';
import { execute } from './test-execution';
import { launchOfTest } from './test-launch';
import { type TestListener, TestProgress } from './test-progress';
import { resultOfExit } from './test-result';

/** What work has at hand once the project's queue has given it its turn. */
interface Turn {
  readonly ctest: CTest;
  readonly driver: CMakeDriver;
  readonly context: RunContext;
}

/** One request to run or debug tests of a project. Its methods resolve to an exit code. */
export class TestRun {
  /** Whether the choice fitted any test, once that is known. */
  hasTests: boolean | undefined;
  private readonly progress: TestProgress;
  private readonly workspace: Workspace;

  constructor(
    private readonly known: KnownTests,
    listener?: TestListener,
    private readonly job: Pick<Job, 'signal' | 'terminal'> = {},
  ) {
    this.progress = new TestProgress(listener);
    this.workspace = known.project.workspace;
  }

  /** As `ctest` on a command line would, after the given steps. */
  runAll(before: readonly Step[]): Promise<number> {
    return this.enqueue(
      () => true,
      before,
      async ({ ctest, context }) => {
        const { all, offered } = await this.known.listWith(ctest);
        const { workspace, progress } = this;
        progress.expect(offered);
        return execute({ workspace, ctest, invocation: ctest.wholeRun(), tests: all, progress }, context);
      },
    );
  }

  run(choice: TestChoice): Promise<number> {
    return this.withPrepared(choice, (prepared, turn) => this.execute(prepared, turn));
  }

  runWithCoverage(choice: TestChoice, show: (coverage: readonly FileCoverage[]) => void): Promise<number> {
    const settings = this.workspace.settings();
    if (settings.get('coverageInfoFiles').length === 0) {
      throw new UserError(
        'There is no coverage to show until cmake.coverageInfoFiles names the lcov files that the project writes.',
        openSetting('cmake.coverageInfoFiles'),
      );
    }
    return this.withPrepared(choice, async (prepared, turn) => {
      await this.buildCoverageTarget('preRunCoverageTarget', turn);
      const exitCode = await this.execute(prepared, turn);
      await this.buildCoverageTarget('postRunCoverageTarget', turn);
      const { call, setup } = turn.ctest;
      show(await readCoverage(call.coverageFiles ?? [], setup.sourceDirectory));
      return exitCode;
    });
  }

  /** Builds in the project's queue, then leaves it, so that one can build while a debugger is open. */
  async debug(
    choice: TestChoice,
    debugOne: (launch: Launch) => Promise<number | undefined>,
  ): Promise<number> {
    const { progress } = this;
    let tests: readonly TestCase[] = [];
    let { environment } = this.workspace.host;
    let result = await this.withPrepared(choice, ({ chosen }, { ctest }) => {
      tests = chosen.filter((test) => !isDisabled(test));
      environment = ctest.call.environment.variables;
      return Promise.resolve(0);
    });
    return this.explainingErrors(async () => {
      for (const test of tests) {
        progress.start(test);
        const exitCode = await debugOne(launchOfTest(test, environment));
        this.job.signal?.throwIfAborted();
        progress.end(test, resultOfExit(test, exitCode));
        result ||= exitCode ?? DID_NOT_FINISH;
      }
      progress.abandon();
      return result;
    });
  }

  private execute({ chosen, listing }: Prepared, { ctest, context }: Turn): Promise<number> {
    const { workspace, progress } = this;
    return ctest.withRunOf(chosen, (invocation) =>
      execute({ workspace, ctest, invocation, tests: listing.all, progress }, context),
    );
  }

  private async buildCoverageTarget(
    key: 'preRunCoverageTarget' | 'postRunCoverageTarget',
    { ctest, driver, context }: Turn,
  ): Promise<void> {
    const target = this.workspace.settings().get(key);
    if (target === null || (await driver.build(ctest.setup, [target], context)) === 0) return;
    throw new UserError(`The target "${target}" of cmake.${key} did not build. See the output.`, {
      kind: 'showOutput',
    });
  }

  private withPrepared(
    choice: TestChoice,
    work: (prepared: Prepared, turn: Turn) => Promise<number>,
  ): Promise<number> {
    return this.enqueue(choice, [], async (turn) => {
      const prepared = await this.prepare(choice, turn);
      this.progress.expect(prepared.chosen);
      if (prepared.exitCode !== 0) return prepared.exitCode;
      this.hasTests = prepared.chosen.length > 0;
      return this.hasTests ? work(prepared, turn) : 0;
    });
  }

  private async prepare(choice: TestChoice, { ctest, driver, context }: Turn): Promise<Prepared> {
    if (this.workspace.settings().get('buildBeforeRun'))
      return new TestBuilder(ctest, driver, context).prepare(choice, () => this.known.listWith(ctest));
    const listing = await this.known.listWith(ctest);
    return { exitCode: 0, listing, chosen: listing.offered.filter(choice) };
  }

  private async enqueue(
    choice: TestChoice,
    before: readonly Step[],
    work: (turn: Turn) => Promise<number>,
  ): Promise<number> {
    const { known, workspace, job } = this;
    const step: Step = {
      kind: 'custom',
      companions: ['test'],
      run(setup, driver, context) {
        const ctest = new CTest(workspace, setup, driver.model.snapshot?.configuration, context.signal);
        return work({ ctest, driver, context });
      },
    };
    this.progress.expect(known.tests.filter(choice));
    const exitCode = await this.explainingErrors(() =>
      known.project.run({ ...job, steps: [...before, step] }),
    );
    if (exitCode !== 0)
      this.progress.abandon('The project did not configure or build. See Problems and the CMake output.');
    return exitCode;
  }

  private async explainingErrors(work: () => Promise<number>): Promise<number> {
    try {
      return await work();
    } catch (error) {
      this.progress.abandon(error instanceof CancelledError ? undefined : messageOf(error));
      throw error;
    }
  }
}
