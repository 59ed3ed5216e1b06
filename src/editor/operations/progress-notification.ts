import type { Operation } from '../../core/project/operation-queue';
import type { Project } from '../../core/project/project';
import type { Disposable } from '../../core/system/events';
import type { Notifier } from '../output/notifier';

/** Work that ends sooner would only make a notification flicker. */
const DELAY_MS = 1000;

/** Shows each operation that the user started as a notification, with a percentage and Cancel. */
export function showProgress(project: Project, notifier: Notifier): Disposable {
  return project.onDidStartOperation((operation) => {
    if (operation.isAutomatic || operation.hasTerminal) return;
    const timer = setTimeout(() => notify(project, operation, notifier), DELAY_MS);
    operation.onDidEnd(() => clearTimeout(timer));
  });
}

function notify(project: Project, operation: Operation, notifier: Notifier): void {
  const ended = new Promise((resolve) => operation.onDidEnd(resolve));
  void notifier.withProgress(project.name, (report, token) => {
    token.onCancellationRequested(() => project.cancel());
    let shown = 0;
    const show = (): void => {
      const { activity, percent } = operation.progress;
      const increment = percent === undefined ? undefined : percent - shown;
      shown = percent ?? shown;
      report(percent === undefined ? activity : `${activity} ${percent}%`, increment);
    };
    show();
    operation.onDidProgress(show);
    return ended;
  });
}
