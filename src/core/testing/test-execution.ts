import { type RunContext, ToolRunner } from '../driver/tool-runner';
import type { Workspace } from '../settings/workspace';
import type { Log } from '../system/log';
import type { Invocation, OutputStream } from '../system/process';
import type { CTest } from './ctest';
import { FailureFinder } from './failure-finder';
import { OutputParser } from './output-parser';
import type { TestCase } from './test-case';
import type { TestProgress } from './test-progress';
import { resultOf, type TestResult } from './test-result';

export const TESTING = 'Testing';

interface Execution {
  readonly workspace: Workspace;
  readonly ctest: CTest;
  readonly invocation: Invocation;
  /** All tests of the build directory, since CTest adds fixtures by itself. */
  readonly tests: readonly TestCase[];
  readonly progress: TestProgress;
}

/** Runs one CTest process, and reports each test as it ends. */
export async function execute(execution: Execution, context: RunContext): Promise<number> {
  const { workspace, ctest, invocation, tests, progress } = execution;
  const { setup, options, call } = ctest;
  const { log } = workspace;
  const finder = new FailureFinder(workspace.settings().get('ctest.failurePatterns'), (text) =>
    log.warn(text),
  );
  /** With `--repeat`, a failure is final only if no later attempt passes. */
  const provisional = new Map<TestCase, TestResult>();

  const parser = new OutputParser(tests, {
    started: (test) => progress.start(test),
    ended(report) {
      const { test } = report;
      const directories = [test.workingDirectory, setup.buildDirectory, setup.sourceDirectory];
      const result = resultOf(report, (output) => finder.find(output, directories));
      provisional.delete(test);
      if (result.outcome === 'failed' && options.has('repeat')) provisional.set(test, result);
      else progress.end(test, result);
    },
  });
  const onLines = (lines: readonly string[], stream: OutputStream): void => {
    const terse = stream === 'stdout' ? lines.filter((line) => parser.read(line)) : lines;
    log.toolOutput(options.has('verbose') ? lines : terse);
    context.report(TESTING, progress.fraction);
  };

  // The output of every passing test is for the listener, and would flood the log or a terminal.
  const runner = new ToolRunner({ ...workspace, log: withoutToolOutput(log) });
  const exitCode = await runner
    .run(
      { activity: TESTING, setup, invocation, notes: call.notes, onLines },
      { ...context, terminal: undefined },
    )
    .finally(() => provisional.forEach((result, test) => progress.end(test, result)));
  progress.abandon(
    exitCode === 0
      ? undefined
      : `CTest ended with exit code ${exitCode} before it ran this test. See the CMake output.`,
  );
  log.info(`Tests: ${progress.summary}.`);
  return exitCode;
}

function withoutToolOutput(log: Log): Log {
  return {
    debug: (message) => log.debug(message),
    info: (message) => log.info(message),
    warn: (message) => log.warn(message),
    error: (message) => log.error(message),
    toolOutput: () => undefined,
  };
}
