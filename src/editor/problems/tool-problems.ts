import * as vscode from 'vscode';
import type { ProblemLedger } from '../../core/diagnostics/problem-ledger';
import type { Project } from '../../core/project/project';
import { combine, type Disposable } from '../../core/system/events';
import { toDiagnostic } from './diagnostics';

const FLUSH_MS = 100;
/** Handing over many more in one turn would stall the extension host. */
const MAX_WAITING_FILES = 500;
/** VS Code silently drops what one call holds beyond about this many problems. */
const MAX_PER_CALL = 1000;

/** Shows the problems of one project's configures and builds, and has them complete when an operation ends. */
export function showToolProblems(project: Project): Disposable {
  const shown = new ToolProblems(project.problems);
  return combine(
    shown,
    project.onDidStartOperation((operation) => operation.onDidEnd(() => shown.flush())),
  );
}

/** Shows a ledger's problems, in batches, as they come. `label` is added to the source of each. */
export class ToolProblems implements Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('cmake');
  private readonly changedFiles = new Set<string>();
  private readonly subscriptions: Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly ledger: ProblemLedger,
    private readonly label?: string,
  ) {
    const note = (files: Iterable<string>): void => {
      for (const file of files) this.changedFiles.add(file);
      if (this.changedFiles.size >= MAX_WAITING_FILES) this.flush();
      else this.timer ??= setTimeout(() => this.flush(), FLUSH_MS);
    };
    this.subscriptions = ledger.onDidChange(note);
    note(ledger.files());
  }

  dispose(): void {
    this.subscriptions.dispose();
    clearTimeout(this.timer);
    this.changedFiles.clear();
    this.collection.dispose();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    let batch: [vscode.Uri, vscode.Diagnostic[] | undefined][] = [];
    let count = 0;
    for (const file of this.changedFiles) {
      const problems = this.ledger.problemsIn(file);
      if (count > 0 && count + problems.length > MAX_PER_CALL) {
        this.collection.set(batch);
        [batch, count] = [[], 0];
      }
      batch.push([
        vscode.Uri.file(file),
        problems.length > 0 ? problems.map((problem) => toDiagnostic(problem, this.label)) : undefined,
      ]);
      count += problems.length;
    }
    this.changedFiles.clear();
    if (batch.length > 0) this.collection.set(batch);
  }
}
