import type { CMakeDriver } from '../driver/cmake-driver';
import type { RunContext } from '../driver/tool-runner';
import type { CTest, Listing } from './ctest';
import { DEFAULT_TARGETS, type Need, NeededTargets } from './needed-targets';
import { targetOfPlaceholder, type TestCase, withFixtures } from './test-case';

/** Keeps a build's command line within the 8,191 characters of cmd.exe. */
const MAX_TARGETS_PER_BUILD = 100;

/** Asked again after each build, which may add tests. */
export type TestChoice = (test: TestCase) => boolean;

export interface Prepared {
  /** That of the build. */
  readonly exitCode: number;
  readonly listing: Listing;
  readonly chosen: readonly TestCase[];
}

/** Builds what some tests need, and no more. One serves one run. */
export class TestBuilder {
  private readonly built = new Set<Need>();

  constructor(
    private readonly ctest: CTest,
    private readonly driver: CMakeDriver,
    private readonly context: RunContext,
  ) {}

  /** It goes round until nothing is missing, because a test's arguments are known only once its program exists. */
  async prepare(choice: TestChoice, list: () => Promise<Listing>): Promise<Prepared> {
    const awaited = new Set<Need | undefined>();
    for (;;) {
      const listing = await list();
      const targets = new NeededTargets(
        this.driver.model.snapshot?.targets ?? [],
        this.ctest.call.environment.variables.platform,
      );
      const chosen = listing.offered.filter(
        (test) => choice(test) || (awaited.size > 0 && targets.of(test).some((need) => awaited.has(need))),
      );
      for (const target of chosen.flatMap((test) => targetOfPlaceholder(test) ?? [])) awaited.add(target);

      // A test that is not listed may be among those that a placeholder stands for.
      const wanted =
        chosen.length > 0 ? withFixtures(chosen, listing.all) : listing.all.filter(targetOfPlaceholder);
      const needs = await this.unmetNeedsOf(wanted, targets);
      const exitCode = await this.build(needs);
      if (needs.length === 0 || exitCode !== 0) return { exitCode, listing, chosen };
    }
  }

  private async unmetNeedsOf(tests: readonly TestCase[], targets: NeededTargets): Promise<Need[]> {
    const missing = tests.every((test) => test.command) ? undefined : await this.ctest.missingPrograms();
    const needs = new Set(tests.flatMap((test) => targets.of(test, missing?.get(test.number))));
    return [...needs].filter((need) => !this.built.has(need));
  }

  private async build(needs: readonly Need[]): Promise<number> {
    const names = needs.filter((need) => need !== DEFAULT_TARGETS);
    const builds: string[][] = needs.includes(DEFAULT_TARGETS) ? [[]] : [];
    while (names.length > 0) builds.push(names.splice(0, MAX_TARGETS_PER_BUILD));
    for (const need of needs) this.built.add(need);
    for (const targets of builds) {
      const exitCode = await this.driver.build(this.ctest.setup, targets, this.context);
      if (exitCode !== 0) return exitCode;
    }
    return 0;
  }
}
