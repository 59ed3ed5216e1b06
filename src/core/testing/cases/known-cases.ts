import { isDeepStrictEqual } from 'node:util';
import { Sequence } from '../../system/async';
import { Emitter } from '../../system/events';
import type { SourceLine, TestCase } from '../test-case';
import type { Findings, Surroundings } from './case-lister';
import type { Case, Framework, Locate } from './framework';

export interface CaseOfTest extends Case {
  /** Unique among all tests and cases of the project, and the same from one listing to the next. */
  readonly id: string;
}

/** The GoogleTest, Catch2 or doctest program that a CTest test runs. */
export interface TestProgram {
  readonly framework: Framework;
  readonly locate: Locate;
  /** The test's command up to and with the program, and the rest of it. */
  readonly start: readonly string[];
  readonly args: readonly string[];
  readonly reportsElsewhere: boolean;
  /** Those that the test's own filter lets through. */
  readonly cases: readonly CaseOfTest[];
  /** The test is just another name for its one case, as after `gtest_discover_tests`. */
  readonly isOneCase: boolean;
  /** If the test picks what one `TEST(…)` defines, the line of that. */
  readonly location?: SourceLine;
}

/** The cases that a project's tests were last seen to have. */
export class KnownCases {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;

  private readonly programs = new Map<string, TestProgram>();
  private readonly memory = new Map<string, Findings>();
  private readonly listings = new Sequence();

  programOf(test: TestCase): TestProgram | undefined {
    return this.programs.get(test.id);
  }

  /** Those that are shown below the test. */
  of(test: TestCase): readonly CaseOfTest[] {
    const program = this.programOf(test);
    return program && !program.isOneCase ? program.cases : [];
  }

  /** Asks the programs that have changed. A test whose program is missing, as after a clean, keeps its cases. */
  list(tests: readonly TestCase[], around: Surroundings): Promise<void> {
    return this.listings.run(async () => {
      const { CaseLister } = await import('./case-lister');
      const runnable = tests.filter(({ command }) => command);
      const programs = await new CaseLister(this.memory, around).list(runnable);
      const shown = (program?: TestProgram): unknown => [program?.cases, program?.isOneCase, program?.location];
      const isNew = runnable.some(
        (test, index) => !isDeepStrictEqual(shown(programs[index]), shown(this.programOf(test))),
      );
      for (const [index, { id }] of runnable.entries()) {
        const program = programs[index];
        if (program) this.programs.set(id, program);
        else this.programs.delete(id);
      }
      if (isNew) this.changed.fire();
    });
  }

  /** For cases that depend on more than their program, such as one for each file of a folder. */
  forgetLists(): void {
    for (const { lists } of this.memory.values()) lists.clear();
  }
}
