import type { SourceLine } from '../test-case';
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
