import type { TestChoice } from '../test-builder';
import { isDisabled, type TestCase } from '../test-case';
import type { Ending, Testable } from '../test-result';
import { type Attempt, resultsOfCases, RULES_OF_THE_WHOLE } from './case-results';
import type { KnownCases } from './known-cases';
import type { CaseOfTest, TestProgram } from './test-program';

/** Windows allows a command line 32,767 characters. */
const MAX_ARGUMENTS_LENGTH = 30_000;

/** What a choice means for the cases of one run: which of them run, with what command, and how they fared. */
export class CaseRun {
  constructor(
    private readonly known: KnownCases,
    private readonly choice: TestChoice,
  ) {}

  /** What is owed a result: the test, or those of its cases that were chosen in its place. */
  subjectsOf(test: TestCase): readonly Testable[] {
    return this.chosenIn(test) ?? [test];
  }

  /** `undefined` if the whole test is to run. */
  chosenIn(test: TestCase): CaseOfTest[] | undefined {
    const isChosen = this.choice(test);
    return typeof isChosen === 'function' ? this.known.of(test).filter(isChosen) : undefined;
  }

  /** Gives the tests the commands that run what was chosen of them, and leaves out those where that is nothing. */
  plan(
    chosen: readonly TestCase[],
    all: readonly TestCase[],
  ): { chosen: TestCase[]; all: TestCase[]; disabled: Testable[] } {
    const planned = new Map<TestCase, TestCase>();
    for (const test of chosen) {
      const cases = this.chosenIn(test);
      if (!cases) planned.set(test, test);
      else if (cases.some((one) => !one.isDisabled)) planned.set(test, this.narrowed(test, cases));
    }
    return {
      chosen: [...planned.values()],
      all: all.map((test) => planned.get(test) ?? test),
      disabled: chosen.flatMap((test) => this.chosenIn(test) ?? []).filter((one) => one.isDisabled),
    };
  }

  /** For a debugger, of which only the exit code is known: each chosen case as a test of its own. */
  apart(test: TestCase): { subject: Testable; test: TestCase }[] {
    const cases = this.chosenIn(test)?.filter((one) => !one.isDisabled);
    if (!cases) return isDisabled(test) ? [] : [{ subject: test, test }];
    const properties = new Map([...test.properties].filter(([name]) => !RULES_OF_THE_WHOLE.includes(name)));
    return cases.map((one) => ({
      subject: one,
      test: { ...this.narrowed(test, [one]), name: one.name, properties },
    }));
  }

  /** The results that come of one run of a test. That of a whole test is CTest's, whatever its cases did. */
  endingsOf(attempt: Attempt): Ending[] {
    const { result } = attempt;
    const { test } = attempt.report;
    const chosen = this.chosenIn(test);
    const program = chosen ? this.programFor(test, chosen) : this.known.programOf(test);
    if (!program) return [[test, result]];
    const { results, unexplained } = resultsOfCases(program, attempt);
    const [first] = results.values();
    if (program.isOneCase) {
      const failures = result.outcome === 'failed' ? first?.failures : undefined;
      return [[test, { ...result, failures: failures ?? result.failures }]];
    }
    if (!chosen) return [[test, { ...result, cases: [...results] }]];

    // The program's output is shown once, with the first of its cases.
    const endings = [...results].map(([one, own]): Ending => {
      const milliseconds = own.milliseconds ?? (results.size === 1 ? result.milliseconds : undefined);
      return [one, { ...own, milliseconds, output: own === first ? result.output : undefined }];
    });
    return unexplained.length > 0
      ? [...endings, [test, { outcome: 'failed', failures: unexplained }]]
      : endings;
  }

  private narrowed(test: TestCase, chosen: readonly CaseOfTest[]): TestCase {
    const program = this.programFor(test, chosen);
    const [first, ...rest] = program ? [...program.start, ...program.args] : [];
    return first === undefined ? test : { ...test, command: [first, ...rest] };
  }

  private programFor(test: TestCase, chosen: readonly CaseOfTest[]): TestProgram | undefined {
    const program = this.known.programOf(test);
    const enabled = chosen.filter((one) => !one.isDisabled);
    if (!program || enabled.length === 0) return undefined;
    if (chosen.length === program.cases.length) return program;
    const { args, cases } = program.framework.narrow(program.args, enabled, program.cases);
    if (args.join(' ').length > MAX_ARGUMENTS_LENGTH) return program;
    const running = new Set(cases);
    return { ...program, args, cases: program.cases.filter((one) => running.has(one)) };
  }
}
