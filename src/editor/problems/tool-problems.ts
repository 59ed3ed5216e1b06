import { setImmediate } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { ProblemLedger } from '../../core/problems/problem-ledger';
import type { Project } from '../../core/project/project';
import { combine, type Disposable } from '../../core/system/events';
import { toDiagnostic } from './diagnostics';

/** The pace while a tool runs. Faster, the window's work on a flood would slow the reading of it. */
const BATCH_MS = 250;
/** VS Code silently drops what one call holds beyond about this many problems. */
const BATCH_SIZE = 1000;

/** Shows the problems of one project's configures and builds, and has them complete when an operation ends. */
export function showToolProblems(project: Project): Disposable {
  const shown = new ToolProblems(project.problems);
  return combine(
    shown,
    project.onDidStartOperation((operation) => operation.beforeEnd(() => shown.flush())),
  );
}

/** Shows a ledger's problems, in batches, as they come. `label` is added to the source of each. */
export class ToolProblems implements Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('cmake');
  private readonly changedFiles = new Set<string>();
  private readonly subscription: Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly ledger: ProblemLedger,
    private readonly label?: string,
  ) {
    this.subscription = ledger.onDidChange((files) => this.note(files));
    this.note(ledger.files());
  }

  dispose(): void {
    this.subscription.dispose();
    clearTimeout(this.timer);
    this.changedFiles.clear();
    this.collection.dispose();
  }

  async flush(): Promise<void> {
    while (this.sendBatch()) await setImmediate();
  }

  private note(files: Iterable<string>): void {
    for (const file of files) this.changedFiles.add(file);
    this.sendSoon();
  }

  private sendSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.sendBatch()) this.sendSoon();
    }, BATCH_MS);
  }

  /** Returns whether there is more to send. */
  private sendBatch(): boolean {
    const batch: [vscode.Uri, vscode.Diagnostic[] | undefined][] = [];
    let count = 0;
    for (const file of this.changedFiles) {
      const problems = this.ledger.problemsIn(file);
      count += Math.max(problems.length, 1);
      if (count > BATCH_SIZE && batch.length > 0) break;
      batch.push([
        vscode.Uri.file(file),
        problems.length > 0 ? problems.map((problem) => toDiagnostic(problem, this.label)) : undefined,
      ]);
      this.changedFiles.delete(file);
    }
    if (batch.length > 0) this.collection.set(batch);
    return this.changedFiles.size > 0;
  }
}
