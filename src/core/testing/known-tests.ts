import { isDeepStrictEqual } from 'node:util';
import type { Project } from '../project/project';
import { Sequence } from '../system/async';
import { Emitter } from '../system/events';
import { CTest, type Listing } from './ctest';
import type { TestCase } from './test-case';

/** The tests that a project was last seen to have. */
export class KnownTests {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;
  private readonly listed = new Emitter();
  /** CTest was asked, whether or not its answer is new. */
  readonly onDidList = this.listed.event;

  tests: readonly TestCase[] = [];
  private readonly listings = new Sequence();

  constructor(readonly project: Project) {}

  /** It neither configures nor builds: a project that is not configured, or not trusted, has no tests. */
  refresh(): Promise<void> {
    return this.listings.run(async () => this.publish(await this.listAsConfigured()));
  }

  /** For an operation, which has a setup already. */
  listWith(ctest: CTest): Promise<Listing> {
    return this.listings.run(async () => {
      const listing = await ctest.list();
      this.publish(listing.offered);
      return listing;
    });
  }

  private async listAsConfigured(): Promise<readonly TestCase[]> {
    const { project } = this;
    const canList = project.workspace.host.isTrusted && project.modes.current.isReady;
    const snapshot = canList ? await project.loadModel() : undefined;
    if (!snapshot) return [];
    const { setup } = await project.plan({ companions: ['test'], signal: project.lifetime });
    return (await new CTest(project.workspace, setup, snapshot.configuration, project.lifetime).list())
      .offered;
  }

  private publish(tests: readonly TestCase[]): void {
    const isNew = !isDeepStrictEqual(tests, this.tests);
    this.tests = tests;
    if (isNew) this.changed.fire();
    this.listed.fire();
  }
}
