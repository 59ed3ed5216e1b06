import * as vscode from 'vscode';
import type { Operation } from '../../core/project/operation-queue';
import type { Project } from '../../core/project/project';
import type { Disposable } from '../../core/system/events';

/** Work that ends sooner would only make a notification flicker. */
const DELAY_MS = 1000;

/** Shows each operation that the user started as a notification, with a percentage and Cancel. */
export function showProgress(project: Project): Disposable {
  return project.onDidStartOperation((operation) => {
    if (operation.isAutomatic || operation.hasTerminal) return;
    const timer = setTimeout(() => notify(project, operation), DELAY_MS);
    operation.onDidEnd(() => clearTimeout(timer));
  });
}

function notify(project: Project, operation: Operation): void {
  const ended = new Promise((resolve) => operation.onDidEnd(resolve));
  const options = {
    location: vscode.ProgressLocation.Notification,
    title: project.name,
    cancellable: true,
  };
  void vscode.window.withProgress(options, (display, token) => {
    token.onCancellationRequested(() => project.cancel());
    let shown = 0;
    const show = (): void => {
      const { activity, percent } = operation.progress;
      const increment = percent === undefined ? undefined : percent - shown;
      shown = percent ?? shown;
      display.report({ message: percent === undefined ? activity : `${activity} ${percent}%`, increment });
    };
    show();
    operation.onDidProgress(show);
    return ended;
  });
}
