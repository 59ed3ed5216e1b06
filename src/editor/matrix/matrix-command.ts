import { Matrix } from '../../core/matrix/matrix';
import { combinationsNamed } from '../../core/project/combinations';
import type { Combination } from '../../core/project/modes';
import type { Project } from '../../core/project/project';
import { assertUsable } from '../../core/setup/project-context';
import { CancelledError } from '../../core/system/errors';
import type { Disposable } from '../../core/system/events';
import type { declared, Handlers } from '../commands/catalog';
import type { Reports } from '../output/reports';
import { pick } from '../pick';
import type { Services } from '../projects/services';
import { matrixArguments, type MatrixArguments, pickCombinations } from './combination-pickers';
import { MatrixDisplay } from './matrix-display';

export class MatrixCommand implements Disposable {
  readonly commands: Handlers<typeof declared.matrix>;
  private readonly displays = new Map<Project, MatrixDisplay>();
  private readonly subscription: Disposable;

  constructor(
    private readonly services: Services,
    private readonly reports: Reports,
  ) {
    const { projects } = services;
    this.commands = {
      'cmake.buildMatrix': async (folder, given) =>
        this.run(await projects.resolve(folder), given === undefined ? undefined : matrixArguments(given)),
    };
    this.subscription = projects.forEach((project) => ({
      dispose: () => {
        this.displays.get(project)?.dispose();
        this.displays.delete(project);
      },
    }));
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async run(project: Project, given: MatrixArguments | undefined): Promise<number> {
    const button = new AbortController();
    const signal = AbortSignal.any([button.signal, project.nextCancel]);
    await assertUsable(project);
    const combinations = await this.combinationsFor(project, given);
    const runsTests = given?.test ?? (await askAboutTests());
    await this.services.preflight.saveFiles(project);
    const display = this.displayFor(project);
    const havePassed = await this.services.notifier.withProgress(display.title, (report, token) => {
      token.onCancellationRequested(() => button.abort(new CancelledError()));
      const progress = reportProgress(display.matrix, report);
      return display.matrix.run(combinations, { runsTests, signal }).finally(() => progress.dispose());
    });
    if (!project.lifetime.aborted) await display.flush();
    signal.throwIfAborted();
    return havePassed ? 0 : 1;
  }

  private async combinationsFor(
    project: Project,
    given: MatrixArguments | undefined,
  ): Promise<Combination[]> {
    const { preflight } = this.services;
    if (!given) return pickCombinations(project, preflight);
    if (!given.presets) await preflight.loadKits(project);
    return combinationsNamed(project, given);
  }

  private displayFor(project: Project): MatrixDisplay {
    const display =
      this.displays.get(project) ?? new MatrixDisplay(project, new Matrix(project), this.reports);
    this.displays.set(project, display);
    return display;
  }
}

function askAboutTests(): Promise<boolean> {
  const items = [
    { label: 'Build', value: false },
    { label: 'Build and test', value: true },
  ];
  return pick(items, { placeholder: 'What to do with each combination' });
}

function reportProgress(matrix: Matrix, report: (message: string, increment: number) => void): Disposable {
  let shown = -1;
  return matrix.onDidChange(() => {
    const { length: total } = matrix.cells;
    const done = matrix.cells.filter(({ isOver }) => isOver).length;
    if (done !== shown) report(`${done} of ${total} done`, (100 * (done - Math.max(shown, 0))) / total);
    shown = done;
  });
}
