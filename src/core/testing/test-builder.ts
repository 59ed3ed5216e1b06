import type { CMakeDriver } from '../driver/cmake-driver';
import type { Target } from '../driver/snapshot';
import { toCMakePath } from '../system/files';
import type { CTest, Listing } from './ctest';
import { isDisabled, listProperty, targetOfPlaceholder, type TestCase, withFixtures } from './test-case';
import type { Testable } from './test-result';

/** Keeps a build's command line within the 8,191 characters of cmd.exe. */
const MAX_TARGETS_PER_BUILD = 100;

/** Stands for the default targets, which are built where it is not known what a test needs. */
const DEFAULT_TARGETS = Symbol('default targets');
/** What has to be built before a test runs. */
type Need = string | typeof DEFAULT_TARGETS;

/** What fixtures often do with `cmake -E`. */
const CHORES = /^(?:make_directory|remove|remove_directory|rm|touch|echo|sleep|true|false)$/;

/** Asked again after each build, which may add tests. A function in place of `true` chooses among the test's cases. */
export type TestChoice = (test: TestCase) => boolean | ((one: Testable) => boolean);

export interface Prepared {
  /** That of the build. */
  readonly exitCode: number;
  readonly listing: Listing;
  readonly chosen: readonly TestCase[];
}

/** Builds what some tests need, and no more. It remembers what it has built, so each run needs its own. */
export class TestBuilder {
  private readonly built = new Set<Need>();

  constructor(
    private readonly ctest: CTest,
    private readonly driver: CMakeDriver,
  ) {}

  /**
   * Lists and builds in turns until nothing is missing, because a test's arguments are known only once its
   * program exists.
   */
  async prepare(choice: TestChoice, list: () => Promise<Listing>): Promise<Prepared> {
    const awaited = new Set<Need | undefined>();
    for (;;) {
      const listing = await list();
      const targets = new NeededTargets(
        this.driver.snapshot?.targets ?? [],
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
      const exitCode = await this.driver.build(targets);
      if (exitCode !== 0) return exitCode;
    }
    return 0;
  }
}

/** Works out which targets a test needs, from the files that it names. */
export class NeededTargets {
  private readonly names: ReadonlySet<string>;
  private readonly byFileName = new Map<string, { name: string; artifact: string }[]>();

  constructor(
    targets: readonly Target[],
    private readonly platform: NodeJS.Platform,
  ) {
    this.names = new Set(targets.map((target) => target.name));
    for (const { name, artifact: written } of targets) {
      if (written === undefined) continue;
      const artifact = this.comparable(written);
      const fileName = artifact.slice(artifact.lastIndexOf('/') + 1);
      this.byFileName.set(fileName, [...(this.byFileName.get(fileName) ?? []), { name, artifact }]);
    }
  }

  /** `missingProgram` is what CTest looked for, if the test has no command. */
  of(test: TestCase, missingProgram?: string): Need[] {
    if (isDisabled(test)) return [];
    const bareName = targetOfPlaceholder(test) ?? missingProgram;
    if (bareName !== undefined && this.names.has(bareName)) return [bareName];

    const command = test.command ?? [missingProgram ?? ''];
    const inCommand = command.flatMap((word) => this.namedIn(word));
    const inProperties = ['ENVIRONMENT', 'ENVIRONMENT_MODIFICATION', 'REQUIRED_FILES']
      .flatMap((property) => listProperty(test, property))
      .flatMap((word) => this.namedIn(word));
    // A script may use anything that the project builds.
    const isKnown = inCommand.length > 0 || isChore(command);
    return [...(isKnown ? [] : ([DEFAULT_TARGETS] as const)), ...inCommand, ...inProperties];
  }

  /** A path may be part of a word, as in `-DPROGRAM=/build/app` or a line for a shell. */
  private namedIn(written: string): string[] {
    const word = this.comparable(written);
    const fileNames = new Set([...word.split(/[/\s;:,"']/), word.slice(word.lastIndexOf('/') + 1)]);
    return [...fileNames]
      .flatMap((fileName) => this.byFileName.get(fileName) ?? [])
      .filter(({ artifact }) => word.includes(artifact))
      .map(({ name }) => name);
  }

  private comparable(text: string): string {
    return this.platform === 'win32' ? toCMakePath(text, this.platform).toLowerCase() : text;
  }
}

function isChore([program = '', mode, action = '']: readonly string[]): boolean {
  return /cmake(?:\.exe)?$/i.test(program) && mode === '-E' && CHORES.test(action);
}
