import type { CMakeDriver } from '../driver/cmake-driver';
import { TESTING } from '../driver/operation';
import type { Review } from '../launch/instrument';
import type { Workspace } from '../settings/workspace';
import { messageOf } from '../system/errors';
import type { Invocation, OutputStream } from '../system/process';
import type { CaseRun } from './cases/case-run';
import type { CTest } from './ctest';
import { type Failure, FailureFinder } from './failure-finder';
import { OutputParser, type Report } from './output-parser';
import { isDisabled, type TestCase } from './test-case';
import { withCauseOfFailure } from './test-launch';
import { type Ending, resultOf, reviewed, type TestProgress } from './test-result';
import type { Watches } from './watched-tests';

export interface CTestProcess {
  readonly workspace: Workspace;
  readonly ctest: CTest;
  readonly driver: CMakeDriver;
  readonly progress: TestProgress;
  readonly cases: CaseRun;
  /** All tests of the build directory, since CTest adds fixtures by itself. */
  readonly all: readonly TestCase[];
}

/** Runs one CTest process, and reports each test as it ends. It resolves to the exit code. */
export async function followCTest(
  { workspace, ctest, driver, progress, cases, all }: CTestProcess,
  invocation: Invocation,
  watches?: Watches,
): Promise<number> {
  const { setup, options, call } = ctest;
  const { host, log } = workspace;
  const finder = new FailureFinder(workspace.settings().get('ctest.failurePatterns'), (text) =>
    log.warn(text),
  );
  /** With `--repeat`, a failure is final only if no later attempt passes. */
  const provisional = new Map<TestCase, Ending[]>();
  const announce = (endings: readonly Ending[]): void => endings.forEach((ending) => progress.end(...ending));
  let reviews = Promise.resolve();

  const ended = (report: Report): void => {
    const { test } = report;
    const directories = [test.workingDirectory, setup.buildDirectory, setup.sourceDirectory];
    const findFailures = (output: readonly string[]): Failure[] => finder.find(output, directories);
    const bare = withCauseOfFailure(test, resultOf(report, findFailures), host);
    const conclude = (review?: Review): void => {
      const result = review ? reviewed(bare, review) : bare;
      const endings = cases.endingsOf({ report, result, review, findFailures });
      provisional.delete(test);
      if (result.outcome === 'failed' && options.has('repeat')) provisional.set(test, endings);
      else announce(endings);
    };
    const watch = bare.outcome === 'errored' ? undefined : watches?.get(test);
    const failure = (error: unknown): Review => ({ faults: [{ message: messageOf(error) }], output: [] });
    if (!watch?.review || isDisabled(test)) conclude();
    else
      reviews = reviews
        .then(() => watch.review?.(report.output))
        .catch(failure)
        .then(conclude);
  };
  const started = (test: TestCase): void => cases.subjectsOf(test).forEach((one) => progress.start(one));
  const parser = new OutputParser(all, { started, ended });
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
      provisional.forEach(announce);
    });
  progress.abandon(
    exitCode === 0
      ? undefined
      : `CTest ended with exit code ${exitCode} before it ran this test. See the CMake output.`,
  );
  log.info(`Tests: ${progress.summary}.`);
  return exitCode;
}
