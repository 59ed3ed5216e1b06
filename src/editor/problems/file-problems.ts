import * as vscode from 'vscode';
import { combine, type Disposable } from '../../core/system/events';
import type { ProjectRegistry } from '../projects/project-registry';
import { toDiagnostic } from './diagnostics';

/** Shows the mistakes in kits, variants and presets files. A file that several projects read is reported once. */
export class FileProblems implements Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('cmake-files');
  private readonly subscriptions: Disposable;

  constructor(private readonly projects: ProjectRegistry) {
    this.subscriptions = combine(
      projects.onDidChange(() => this.publish()),
      projects.forEach((project) => project.modes.onDidChange(() => this.publish())),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.collection.dispose();
  }

  private publish(): void {
    const problems = this.projects.all.flatMap((project) => project.modes.current.problems);
    const distinct = new Map(problems.map((problem) => [JSON.stringify(problem), problem]));
    this.collection.clear();
    this.collection.set(
      [...distinct.values()].map(
        (problem) => [vscode.Uri.file(problem.file), [toDiagnostic(problem)]] as const,
      ),
    );
  }
}
