import type { CMakeDriver } from '../driver/cmake-driver';
import { DID_NOT_FINISH, TESTING } from '../driver/operation';
import type { Instrument, Observation } from '../launch/instrument';
import type { Launch } from '../launch/launch';
import { prerequisitesOf } from '../project/prerequisites';
import type { RunOptions, Work } from '../project/project';
import { runBeside } from '../project/side-build';
import type { Workspace } from '../settings/workspace';
import type { BuildSetup } from '../setup/build-setup';
import { CancelledError, messageOf, UserError } from '../system/errors';
import type { Invocation, OutputStream } from '../system/process';
import { CTest, type Listing } from './ctest';
import { FailureFinder } from './failure-finder';
import type { KnownTests } from './known-tests';
import { type FileCoverage, readCoverage } from './lcov';
import { OutputParser } from './output-parser';
import { NeededTargets, type Prepared, TestBuilder, type TestChoice } from './test-builder';
import { isDisabled, targetOfPlaceholder, type TestCase, withFixtures } from './test-case';
import { launchOfTest } from './test-launch';
import {
  resultOf,
  resultOfExit,
  reviewed,
  type TestListener,
  TestProgress,
  type TestResult,
} from './test-result';
import { type Watches, withWatchedTests } from './watched-tests';

/** One request to run or debug tests of a project. Its methods resolve to an exit code. */
export class TestRun {
  /** Whether the choice fitted any test, once that is known. */
  hasTests: boolean | undefined;
  private readonly progress: TestProgress;
  private readonly workspace: Workspace;
  private instrument: Instrument | undefined;
  /** The instrument's, while tests run. Whatever starts a test has it watched and reviewed. */
  private observation: Observation | undefined;

  constructor(
    private readonly known: KnownTests,
    listener?: TestListener,
    private readonly options: Pick<RunOptions, 'signal' | 'terminal' | 'onStart'> = {},
  ) {
    this.progress = new TestProgress(listener);
    this.workspace = known.project.workspace;
  }

  /** Has the tests built beside the active build, and run under a checker or for coverage. */
  under(instrument: Instrument): this {
    this.instrument = instrument;
    return this;
  }

  /** As `ctest` on a command line would, after building `targets` or else the build target. */
  runAll(
    targets: readonly string[] | undefined = this.instrument && prerequisitesOf(this.known.project),
  ): Promise<number> {
    const runTests: Work = async (driver) => {
      const ctest = this.ctestFor(driver);
      const { all, offered } = await this.list(ctest);
      this.progress.expect(offered);
      return this.observing(driver, () => this.execute(ctest.wholeRun(), all, all, ctest, driver));
    };
    return this.withResultForEach(
      () => true,
      (options) => this.known.project.test({ ...options, targets, runTests }),
    );
  }

  run(choice: TestChoice): Promise<number> {
    return this.withPrepared(choice, (prepared, ctest, driver) =>
      this.observing(driver, () => this.executeChosen(prepared, ctest, driver)),
    );
  }

  runWithCoverage(choice: TestChoice, show: (coverage: readonly FileCoverage[]) => void): Promise<number> {
    const warn = (message: string): void => {
      this.workspace.log.warn(message);
      this.options.terminal?.write([`Warning: ${message}`]);
    };
    return this.withPrepared(choice, async (prepared, ctest, driver) => {
      await this.buildCoverageTarget('preRunCoverageTarget', driver);
      const exitCode = await this.executeChosen(prepared, ctest, driver);
      await this.buildCoverageTarget('postRunCoverageTarget', driver);
      const { call, setup } = ctest;
      show(await readCoverage(call.coverageFiles ?? [], setup.sourceDirectory, warn));
      return exitCode;
    });
  }

  /** Builds in the project's queue, then leaves it, so that one can build while a debugger is open. */
  async debug(
    choice: TestChoice,
    debugOne: (launch: Launch) => Promise<number | undefined>,
  ): Promise<number> {
    const { progress } = this;
    let debugged: { test: TestCase; setup: BuildSetup }[] = [];
    let result = await this.withPrepared(choice, ({ chosen }, { setup }) => {
      debugged = chosen.filter((test) => !isDisabled(test)).map((test) => ({ test, setup }));
      return Promise.resolve(0);
    });
    return this.abandoningOnError(async () => {
      for (const { test, setup } of debugged) {
        progress.start(test);
        const exitCode = await debugOne(await launchOfTest(test, setup, this.known.project.context));
        this.options.signal?.throwIfAborted();
        progress.end(test, resultOfExit(test, exitCode));
        result ||= exitCode ?? DID_NOT_FINISH;
      }
      progress.abandon();
      return result;
    });
  }

  private executeChosen({ chosen, listing }: Prepared, ctest: CTest, driver: CMakeDriver): Promise<number> {
    return ctest.withRunOf(chosen, (invocation) =>
      this.execute(invocation, chosen, listing.all, ctest, driver),
    );
  }

  /** A review may fail a test that CTest has let pass. */
  private async observing(driver: CMakeDriver, work: () => Promise<number>): Promise<number> {
    if (!this.instrument) return work();
    this.observation = await this.instrument.begin(driver);
    try {
      return (await work()) || Number(this.progress.hasFailures);
    } finally {
      await this.observation.end();
    }
  }

  private execute(
    invocation: Invocation,
    chosen: readonly TestCase[],
    all: readonly TestCase[],
    ctest: CTest,
    driver: CMakeDriver,
  ): Promise<number> {
    const follow = (call: Invocation, watches?: Watches): Promise<number> =>
      this.follow(call, all, ctest, driver, watches);
    return this.observation
      ? withWatchedTests(withFixtures(chosen, all), this.observation, ctest, invocation, follow)
      : follow(invocation);
  }

  /** Runs one CTest process, and reports each test as it ends. It needs all tests, since CTest adds fixtures by itself. */
  private async follow(
    invocation: Invocation,
    all: readonly TestCase[],
    { setup, options, call }: CTest,
    driver: CMakeDriver,
    watches?: Watches,
  ): Promise<number> {
    const { progress } = this;
    const { log } = this.workspace;
    const finder = new FailureFinder(this.workspace.settings().get('ctest.failurePatterns'), (text) =>
      log.warn(text),
    );
    /** With `--repeat`, a failure is final only if no later attempt passes. */
    const provisional = new Map<TestCase, TestResult>();
    const conclude = (test: TestCase, result: TestResult): void => {
      provisional.delete(test);
      if (result.outcome === 'failed' && options.has('repeat')) provisional.set(test, result);
      else progress.end(test, result);
    };
    let reviews = Promise.resolve();

    const parser = new OutputParser(all, {
      started: (test) => progress.start(test),
      ended(report) {
        const { test } = report;
        const directories = [test.workingDirectory, setup.buildDirectory, setup.sourceDirectory];
        const result = resultOf(report, (output) => finder.find(output, directories));
        const watch = result.outcome === 'errored' ? undefined : watches?.get(test);
        if (!watch?.review || isDisabled(test)) return conclude(test, result);
        reviews = reviews
          .then(() => watch.review?.(report.output))
          .then(
            (review) => conclude(test, review ? reviewed(result, review) : result),
            (error: unknown) =>
              conclude(test, { outcome: 'failed', failures: [{ message: messageOf(error) }] }),
          );
      },
    });
    const onLines = (lines: readonly string[], stream: OutputStream): void => {
      const terse = stream === 'stdout' ? lines.filter((line) => parser.read(line)) : lines;
      log.toolOutput(options.has('verbose') ? lines : terse);
      driver.operation.progress.report(TESTING, progress.fraction);
    };

    // The output of every passing test is for the listener, and would flood the log or a terminal.
    const exitCode = await driver
      .runTool({ activity: TESTING, invocation, notes: call.notes, onLines, isQuiet: true })
      .finally(async () => {
        await reviews;
        provisional.forEach((result, test) => progress.end(test, result));
      });
    progress.abandon(
      exitCode === 0
        ? undefined
        : `CTest ended with exit code ${exitCode} before it ran this test. See the CMake output.`,
    );
    log.info(`Tests: ${progress.summary}.`);
    return exitCode;
  }

  private async buildCoverageTarget(
    key: 'preRunCoverageTarget' | 'postRunCoverageTarget',
    driver: CMakeDriver,
  ): Promise<void> {
    const target = this.workspace.settings().get(key);
    if (target === null || (await driver.build([target])) === 0) return;
    throw new UserError(`The target "${target}" of cmake.${key} did not build. See the output.`, {
      kind: 'showOutput',
    });
  }

  private withPrepared(
    choice: TestChoice,
    work: (prepared: Prepared, ctest: CTest, driver: CMakeDriver) => Promise<number>,
  ): Promise<number> {
    const prepareAndWork: Work = async (driver) => {
      const exitCode = await driver.configureIfStale();
      if (exitCode !== 0) return exitCode;
      const ctest = this.ctestFor(driver);
      const prepared = await this.prepare(
        this.instrument ? this.widened(choice, driver) : choice,
        ctest,
        driver,
      );
      this.progress.expect(prepared.chosen);
      if (prepared.exitCode !== 0) return prepared.exitCode;
      this.hasTests = prepared.chosen.length > 0;
      return this.hasTests ? work(prepared, ctest, driver) : 0;
    };
    return this.withResultForEach(choice, (options) =>
      this.known.project.run(prepareAndWork, { ...options, purpose: 'test', onlyBuilds: true }),
    );
  }

  private async prepare(choice: TestChoice, ctest: CTest, driver: CMakeDriver): Promise<Prepared> {
    // Nothing else builds beside the active build.
    if (this.instrument ?? this.workspace.settings().get('buildBeforeRun'))
      return new TestBuilder(ctest, driver).prepare(choice, () => this.list(ctest));
    const listing = await this.list(ctest);
    return { exitCode: 0, listing, chosen: listing.offered.filter(choice) };
  }

  /** A placeholder that was chosen in the active build stands for tests that the other build may know already. */
  private widened(choice: TestChoice, { snapshot }: CMakeDriver): TestChoice {
    const awaited = new Set<unknown>(
      this.known.tests.filter(choice).flatMap((test) => targetOfPlaceholder(test) ?? []),
    );
    const targets = new NeededTargets(snapshot?.targets ?? [], this.workspace.host.platform);
    return (test) => choice(test) || (awaited.size > 0 && targets.of(test).some((need) => awaited.has(need)));
  }

  private list(ctest: CTest): Promise<Listing> {
    return this.instrument ? this.known.listBeside(ctest) : this.known.listWith(ctest);
  }

  private ctestFor({ setup, snapshot, operation }: CMakeDriver): CTest {
    return new CTest(this.workspace, setup, snapshot?.configuration, operation.signal);
  }

  /** Sees to it that each chosen test gets a result, however the operation ends. */
  private async withResultForEach(
    choice: TestChoice,
    operation: (options: RunOptions) => Promise<number>,
  ): Promise<number> {
    const { known, instrument, options } = this;
    this.progress.expect(known.tests.filter(choice));
    const exitCode = await this.abandoningOnError(() =>
      instrument
        ? runBeside(known.project, instrument.build, (apart) => operation({ ...options, apart }))
        : operation(options),
    );
    if (exitCode !== 0)
      this.progress.abandon('The project did not configure or build. See Problems and the CMake output.');
    return exitCode;
  }

  /** If the work throws, the tests that have no result yet get its error, or are skipped after a cancel. */
  private async abandoningOnError(work: () => Promise<number>): Promise<number> {
    try {
      return await work();
    } catch (error) {
      this.progress.abandon(error instanceof CancelledError ? undefined : messageOf(error));
      throw error;
    }
  }
}
