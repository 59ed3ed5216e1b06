import { isDeepStrictEqual } from 'node:util';
import { Sequence } from '../../system/async';
import { Emitter } from '../../system/events';
import type { TestCase } from '../test-case';
import { CaseLister, type Findings, type Surroundings } from './case-lister';
import type { CaseOfTest, TestProgram } from './test-program';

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
      const runnable = tests.filter(({ command }) => command);
      const programs = await new CaseLister(this.memory, around).list(runnable);
      const shown = (program?: TestProgram): unknown => [
        program?.cases,
        program?.isOneCase,
        program?.location,
      ];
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
