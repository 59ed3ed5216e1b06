import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Review } from '../launch/instrument';
import type { Failure } from './failure-finder';
import type { Report } from './output-parser';
import { listProperty, type TestCase } from './test-case';

const MAX_OUTPUT_LINES = 5000;
const LINES_IN_MESSAGE = 30;

export interface TestResult {
  /** `errored` is a test that should have run and did not. */
  readonly outcome: 'passed' | 'failed' | 'skipped' | 'errored';
  readonly milliseconds?: number;
  readonly output?: readonly string[];
  readonly failures?: readonly Failure[];
  /** Of a test that ran as a whole. */
  readonly cases?: readonly Ending[];
}

/** A test of CTest, or a case of its program. */
export type Testable = Pick<TestCase, 'id' | 'name' | 'location'>;
export type Ending = readonly [Testable, TestResult];

function notRun(reason: string): TestResult {
  return { outcome: 'errored', failures: [{ message: reason }] };
}

export function resultOf(report: Report, findFailures: (output: readonly string[]) => Failure[]): TestResult {
  const { status, milliseconds } = report;
  const output = shortened(report.output);
  if (status.startsWith('Passed')) return { outcome: 'passed', milliseconds, output };
  if (/^(?:Skipped|Not Run \(Disabled\))/.test(status)) return { outcome: 'skipped', output };
  if (status.startsWith('Not Run')) return notRun(whyNotRun(report));

  const found = findFailures(output);
  // A crash or a timeout is news even where assertions failed before it.
  const failures = status === 'Failed' && found.length > 0 ? found : [...found, verdictOf(report)];
  return { outcome: 'failed', milliseconds, output, failures };
}

/** What CTest says of a failed test, with the end of its output. */
export function verdictOf({ status, output }: Report): Failure {
  return { message: [status, ...output.slice(-LINES_IN_MESSAGE)].join('\n') };
}

/** A fault fails a test that has passed, and one that could not be checked does not count as passed. */
export function reviewed(result: TestResult, { faults, doubt, output: added }: Review): TestResult {
  const output = shortened([...(result.output ?? []), ...added, ...(doubt === undefined ? [] : [doubt])]);
  if (faults.length === 0)
    return { ...result, output, ...(doubt && result.outcome === 'passed' && { outcome: 'skipped' }) };
  // A failure without a place is CTest's verdict, which the faults explain.
  const assertions = result.failures?.filter(({ location }) => location) ?? [];
  return { ...result, outcome: 'failed', output, failures: [...faults, ...assertions] };
}

/** What CTest would make of an exit code. Where it would go by the output, which a debugger keeps, nothing is known. */
export function resultOfExit({ properties }: TestCase, exitCode: number | undefined): TestResult {
  const goesByOutput = properties.has('PASS_REGULAR_EXPRESSION');
  if (exitCode === undefined || goesByOutput || exitCode === properties.get('SKIP_RETURN_CODE'))
    return { outcome: 'skipped' };
  return (exitCode === 0) === (properties.get('WILL_FAIL') === true)
    ? { outcome: 'failed', failures: [{ message: `The test ended with exit code ${exitCode}.` }] }
    : { outcome: 'passed' };
}

/** CTest gives some of its reasons on standard error, where nothing says which test they are about. */
function whyNotRun({ test, obstacle }: Report): string {
  if (obstacle !== undefined)
    return `${obstacle}. ${test.command ? 'Mend those tests first.' : 'Build it, or correct the command.'}`;
  if (!existsSync(test.workingDirectory))
    return `Its WORKING_DIRECTORY, ${test.workingDirectory}, does not exist.`;
  const missing = listProperty(test, 'REQUIRED_FILES').filter(
    (file) => !existsSync(path.resolve(test.workingDirectory, file)),
  );
  if (missing.length > 0) return `These of its REQUIRED_FILES do not exist: ${missing.join(', ')}.`;
  return test.command
    ? 'CTest could not start it. The CMake output says why.'
    : 'It has no program in this configuration. With a multi-config generator, give the test preset a "configuration".';
}

function shortened(output: readonly string[]): readonly string[] {
  const excess = output.length - MAX_OUTPUT_LINES;
  return excess > 0 ? output.toSpliced(MAX_OUTPUT_LINES / 2, excess, `[${excess} lines left out]`) : output;
}

export interface TestListener {
  /** If not, no program is asked for its cases. */
  readonly showsCases?: boolean;
  enqueued(test: Testable): void;
  started(test: Testable): void;
  ended(test: Testable, result: TestResult): void;
}

/** Passes the events of a run on, and sees to it that no test is left without a result. */
export class TestProgress {
  private pending = new Map<string, Testable>();
  private readonly outcomes = new Map<string, TestResult['outcome']>();

  constructor(private readonly listener: TestListener | undefined) {}

  get fraction(): number {
    return this.outcomes.size / (this.outcomes.size + this.pending.size || 1);
  }

  get hasFailures(): boolean {
    return [...this.outcomes.values()].includes('failed');
  }

  /** Such as "2 passed, 1 failed". */
  get summary(): string {
    const all = [...this.outcomes.values()];
    const count = (outcome: TestResult['outcome']): number => all.filter((other) => other === outcome).length;
    return `${count('passed')} passed, ${count('failed')} failed, ${count('skipped')} skipped, ${count('errored')} not run`;
  }

  /** Replaces what was expected before, since a configure or a build may change the tests. */
  expect(tests: readonly Testable[]): void {
    for (const test of tests) if (!this.pending.has(test.id)) this.listener?.enqueued(test);
    this.pending = new Map(tests.map((test) => [test.id, test]));
  }

  start(test: Testable): void {
    this.listener?.started(test);
  }

  end(test: Testable, result: TestResult): void {
    this.pending.delete(test.id);
    this.outcomes.set(test.id, result.outcome);
    this.listener?.ended(test, result);
  }

  /** Ends the tests that are still expected: as errors if there is a reason, and otherwise as skipped. */
  abandon(reason?: string): void {
    for (const test of this.pending.values())
      this.end(test, reason ? notRun(reason) : { outcome: 'skipped' });
  }
}
