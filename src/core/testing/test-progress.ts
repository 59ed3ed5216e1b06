import type { TestCase } from './test-case';
import { notRun, type TestResult } from './test-result';

export interface TestListener {
  enqueued(test: TestCase): void;
  started(test: TestCase): void;
  ended(test: TestCase, result: TestResult): void;
}

/** Passes the events of a run on, and sees to it that no test is left without a result. */
export class TestProgress {
  private pending = new Map<string, TestCase>();
  private readonly outcomes = new Map<string, TestResult['outcome']>();

  constructor(private readonly listener: TestListener | undefined) {}

  get fraction(): number {
    return this.outcomes.size / (this.outcomes.size + this.pending.size || 1);
  }

  /** Such as "2 passed, 1 failed". */
  get summary(): string {
    const all = [...this.outcomes.values()];
    const count = (outcome: TestResult['outcome']): number => all.filter((other) => other === outcome).length;
    return `${count('passed')} passed, ${count('failed')} failed, ${count('skipped')} skipped, ${count('errored')} not run`;
  }

  /** Replaces what was expected before, since a configure or a build may change the tests. */
  expect(tests: readonly TestCase[]): void {
    for (const test of tests) if (!this.pending.has(test.id)) this.listener?.enqueued(test);
    this.pending = new Map(tests.map((test) => [test.id, test]));
  }

  start(test: TestCase): void {
    this.listener?.started(test);
  }

  end(test: TestCase, result: TestResult): void {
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
