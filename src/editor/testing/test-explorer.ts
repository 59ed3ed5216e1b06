import * as vscode from 'vscode';
import { checkerNames, checkers } from '../../core/checkers/checker';
import { CancelledError } from '../../core/system/errors';
import { combine, type Disposable } from '../../core/system/events';
import type { KnownTests } from '../../core/testing/known-tests';
import { TestRun } from '../../core/testing/test-run';
import type { Debuggers } from '../launch/debuggers';
import type { Services } from '../projects/services';
import { PacedRun } from './paced-run';
import { LcovCoverage, RunReporter } from './run-reporter';
import {
  checkTests,
  coverTests,
  debugTests,
  refreshTests,
  type RunSession,
  runTests,
  type TestAction,
} from './test-actions';
import { TestDiscovery } from './test-discovery';
import { TestTree } from './test-tree';

interface Shown {
  readonly tree: TestTree;
  readonly discovery: TestDiscovery;
}

/** Where the user watches the build: in the panel that goes with how the run was started. */
type Panel = 'output' | 'testResults';

/** Such as `TEST_F(`, `TEMPLATE_TEST_CASE(` and `SCENARIO(`. */
const DEFINES_A_CASE = /^[ \t]*[A-Z_]*(?:TEST|SCENARIO)[A-Z_]*[ \t]*\(/m;

/** CTest in VS Code's Test Explorer. */
export class TestExplorer implements Disposable {
  private readonly controller = vscode.tests.createTestController('cmake-workbench.ctest', 'CTest');
  private readonly shown = new Map<KnownTests, Shown>();
  /** VS Code has asked for the tests, or a file with cases was in view. */
  private isWanted = false;
  private readonly subscription = vscode.window.onDidChangeVisibleTextEditors(() => this.noticeCases());

  constructor(
    private readonly services: Services,
    private readonly debuggers: Debuggers,
  ) {
    const { Run, Debug, Coverage } = vscode.TestRunProfileKind;
    this.addProfile('Run', Run, runTests);
    for (const checker of checkerNames)
      this.addProfile(`Run with ${checkers[checker].title}`, Run, checkTests(checker), false);
    this.addProfile('Debug', Debug, debugTests);
    this.addProfile('Run with Coverage', Coverage, coverTests).loadDetailedCoverage = (_, file) =>
      Promise.resolve(file instanceof LcovCoverage ? file.details() : []);

    this.controller.resolveHandler = () => this.discover();
    this.controller.refreshHandler = async (token) => {
      const abort = new AbortController();
      token.onCancellationRequested(() => abort.abort(new CancelledError()));
      for (const known of [...this.shown.keys()]) {
        if (abort.signal.aborted) return;
        await refreshTests(known, services, abort.signal).catch((error: unknown) =>
          services.notifier.report(error),
        );
      }
    };
    this.noticeCases();
  }

  /** Shows these projects and no others. */
  show(projects: readonly KnownTests[]): void {
    for (const [known, { tree, discovery }] of this.shown) {
      if (projects.includes(known)) continue;
      this.shown.delete(known);
      combine(tree, discovery).dispose();
    }
    for (const known of projects.filter((other) => !this.shown.has(other))) {
      const tree = new TestTree(this.controller, known);
      const discovery = new TestDiscovery(known, (message) => tree.showError(message));
      this.shown.set(known, { tree, discovery });
      if (this.isWanted) void discovery.start();
    }
  }

  /** Shows a run that a command has started. `undefined` for a project that is not in the Test Explorer. */
  showRun(known: KnownTests, work: (session: RunSession) => Promise<number>): Promise<number> | undefined {
    const tree = this.shown.get(known)?.tree;
    return (
      tree && this.withTestRun(new vscode.TestRunRequest([tree.root]), (open) => work(open(tree, 'output')))
    );
  }

  dispose(): void {
    this.show([]);
    this.subscription.dispose();
    this.controller.dispose();
  }

  private async discover(): Promise<void> {
    this.isWanted = true;
    await Promise.all([...this.shown.values()].map(({ discovery }) => discovery.start()));
  }

  /** VS Code asks for tests only once its Testing view opens, and the icons in the margin must not wait for that. */
  private noticeCases(): void {
    const hasCases = ({ document }: vscode.TextEditor): boolean =>
      document.languageId.endsWith('cpp') && DEFINES_A_CASE.test(document.getText());
    if (!this.isWanted && vscode.window.visibleTextEditors.some(hasCases)) void this.discover();
  }

  private addProfile(
    label: string,
    kind: vscode.TestRunProfileKind,
    action: TestAction,
    isDefault = true,
  ): vscode.TestRunProfile {
    const handle = (request: vscode.TestRunRequest): Promise<void> =>
      this.withTestRun(request, async (open) => {
        for (const [known, { tree }] of [...this.shown]) {
          const choice = tree.choiceOf(request);
          if (!choice) continue;
          try {
            await this.services.preflight.prepare(known.project);
            await action(open(tree, 'testResults'), choice, this.debuggers);
          } catch (error) {
            if (error instanceof CancelledError) return;
            this.services.notifier.report(error);
          }
        }
      });
    return this.controller.createRunProfile(label, kind, handle, isDefault);
  }

  private async withTestRun<T>(
    request: vscode.TestRunRequest,
    work: (open: (tree: TestTree, buildsIn: Panel) => RunSession) => Promise<T>,
  ): Promise<T> {
    const display = this.controller.createTestRun(request);
    const paced = new PacedRun(display);
    const abort = new AbortController();
    const { signal } = abort;
    const cancellation = display.token.onCancellationRequested(() => abort.abort(new CancelledError()));
    try {
      return await work((tree, buildsIn) => {
        const reporter = new RunReporter(paced, tree);
        const terminal = buildsIn === 'testResults' ? reporter : undefined;
        const run = new TestRun(tree.known, reporter, { signal, terminal });
        return { known: tree.known, run, display, signal };
      });
    } finally {
      cancellation.dispose();
      await paced.end();
    }
  }
}
