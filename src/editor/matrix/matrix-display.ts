import { type Matrix, matrixLines } from '../../core/matrix/matrix';
import type { MatrixCell } from '../../core/matrix/matrix-cell';
import type { Project } from '../../core/project/project';
import type { Disposable } from '../../core/system/events';
import type { Line } from '../../core/system/styled-text';
import type { Reports } from '../output/reports';
import { ToolProblems } from '../problems/problems';

const REFRESH_MS = 250;

/** Shows a project's latest matrix: a table that follows it, and problems that name their combination. */
export class MatrixDisplay implements Disposable {
  private cells: readonly MatrixCell[] = [];
  private problems: ToolProblems[] = [];
  private timer: NodeJS.Timeout | undefined;
  private readonly subscription: Disposable;

  constructor(
    private readonly project: Project,
    readonly matrix: Matrix,
    private readonly reports: Reports,
  ) {
    this.subscription = matrix.onDidChange(() => {
      if (this.cells !== matrix.cells) this.begin();
      this.timer ??= setTimeout(() => this.refresh(), REFRESH_MS);
    });
  }

  get title(): string {
    return `Build Matrix of ${this.project.name}`;
  }

  async flush(): Promise<void> {
    this.refresh();
    for (const problems of this.problems) await problems.flush();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscription.dispose();
    this.clearProblems();
  }

  private refresh(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.reports.update(this.title, this.report());
  }

  private clearProblems(): void {
    for (const problems of this.problems.splice(0)) problems.dispose();
  }

  private begin(): void {
    this.clearProblems();
    this.cells = this.matrix.cells;
    this.problems = this.cells.map(
      ({ problems, label }) => new ToolProblems(problems, this.project.workspace.host.secrets, label),
    );
    void this.reports.show(this.title, this.report());
  }

  private report(): Line[] {
    const results = this.cells.map(({ result }) => result);
    return matrixLines(results, this.project.workspace.folder.path);
  }
}
