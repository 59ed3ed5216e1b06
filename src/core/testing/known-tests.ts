import { isDeepStrictEqual } from 'node:util';
import type { Project } from '../project/project';
import type { Workspace } from '../settings/workspace';
import { Sequence } from '../system/async';
import type { Environment } from '../system/environment';
import { messageOf } from '../system/errors';
import { Emitter } from '../system/events';
import { withinTimeLimit } from '../system/time-limit';
import { KnownCases } from './cases/known-cases';
import { CTest, type Listing } from './ctest';
import { targetOfPlaceholder, type TestCase } from './test-case';

/** The tests that a project was last seen to have. */
export class KnownTests {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;
  private readonly listed = new Emitter();
  /** CTest was asked, whether or not its answer is new. */
  readonly onDidList = this.listed.event;

  tests: readonly TestCase[] = [];
  /** Those of `tests` that only a build beside the active one has. */
  private guests: readonly TestCase[] = [];
  readonly cases = new KnownCases();
  /** CTest's, when it last listed the tests of the active build. */
  private environment: Environment | undefined;
  private readonly listings = new Sequence();

  constructor(readonly project: Project) {}

  /** It neither configures nor builds: a project that is not configured, or not trusted, has no tests. */
  refresh(): Promise<void> {
    return this.listings.run(async () => this.publish(await this.listAsConfigured()));
  }

  /** Apart from `refresh`, so that nobody who wants only the tests waits for their programs. */
  async refreshCases(signal: AbortSignal): Promise<void> {
    const { snapshot, workspace } = this.project;
    const { environment } = this;
    if (snapshot && environment && workspace.host.isTrusted)
      await this.cases.list(this.own, { workspace, snapshot, environment, signal });
  }

  /** Builds as for a run of all tests first, since a program may have to be asked for its tests. Resolves to an exit code. */
  rediscover(signal?: AbortSignal): Promise<number> {
    const { project } = this;
    this.cases.forgetLists();
    return project.test({
      signal,
      runTests: async ({ setup, snapshot, operation }) => {
        await this.listWith(new CTest(project.workspace, setup, snapshot?.configuration, operation.signal));
        return 0;
      },
    });
  }

  /** For an operation, which has a setup already. */
  listWith(ctest: CTest): Promise<Listing> {
    return this.listings.run(async () => {
      const listing = await this.listActive(ctest);
      this.publish(listing.offered);
      return listing;
    });
  }

  /** For a build beside the active one. It replaces no test, but adds those that are missing, for their results. */
  listBeside(ctest: CTest): Promise<Listing> {
    return this.listings.run(async () => {
      const listing = await ctest.list();
      this.publish(this.own, listing.offered);
      return listing;
    });
  }

  private get own(): readonly TestCase[] {
    return this.tests.slice(0, this.tests.length - this.guests.length);
  }

  private listActive(ctest: CTest): Promise<Listing> {
    this.environment = ctest.call.environment.variables;
    return ctest.list();
  }

  private async listAsConfigured(): Promise<readonly TestCase[]> {
    const { project } = this;
    const canList = project.workspace.host.isTrusted && project.modes.current.isReady;
    const snapshot = canList ? await project.loadModel() : undefined;
    if (!snapshot) return [];
    const { setup } = await project.plan({ purpose: 'test', signal: project.lifetime });
    const ctest = new CTest(project.workspace, setup, snapshot.configuration, project.lifetime);
    return (await this.listActive(ctest)).offered;
  }

  /** Guests stay while a placeholder may stand for them. */
  private publish(own: readonly TestCase[], others = own.some(targetOfPlaceholder) ? this.guests : []): void {
    const ids = new Set(own.map(({ id }) => id));
    this.guests = others.filter((test) => !ids.has(test.id) && !targetOfPlaceholder(test));
    const tests = [...own, ...this.guests];
    const isNew = !isDeepStrictEqual(tests, this.tests);
    this.tests = tests;
    if (isNew) this.changed.fire();
    this.listed.fire();
  }
}

/** The parts of each test's name, by its id: the suites from the outermost on, and last the test's own. */
export function splitNames(tests: readonly TestCase[], workspace: Workspace): Map<string, readonly string[]> {
  const settings = workspace.settings();
  const delimiter = settings.get('ctest.testSuiteDelimiter');
  const limit = settings.get('ctest.testSuiteDelimiterMaxOccurrence') || Infinity;
  const splitting = (split: (name: string) => string[]): Map<string, string[]> =>
    new Map(tests.map(({ id, name }) => [id, split(name)]));
  try {
    if (delimiter !== null) {
      // As a regular expression, "." would split at every character.
      const expression = new RegExp(delimiter.replace(/^\W$/, '\\$&'), 'g');
      return withinTimeLimit(() => splitting((name) => splitName(name, expression, limit)));
    }
  } catch (error) {
    const cause = error instanceof SyntaxError ? messageOf(error) : 'It takes too long';
    workspace.log.warn(`cmake.ctest.testSuiteDelimiter is ignored. ${cause}.`);
  }
  return splitting((name) => [name]);
}

/** No part is empty. */
function splitName(name: string, delimiter: RegExp, limit: number): string[] {
  const suites = [];
  let start = 0;
  for (const { index, 0: found } of name.matchAll(delimiter)) {
    const end = index + found.length;
    if (suites.length === limit || end === name.length) break;
    if (index > start) suites.push(name.slice(start, index));
    start = end;
  }
  return [...suites, name.slice(start)];
}
