import type { Operation, Outcome } from '../../core/project/operation-queue';
import type { Settings } from '../../core/settings/settings';
import { CancelledError } from '../../core/system/errors';
import type { Disposable } from '../../core/system/events';
import type { ProjectRegistry } from '../projects/project-registry';
import type { Output } from './output';

/** Clears and reveals the output around operations, as the settings say. */
export class OperationOutput implements Disposable {
  private readonly subscription: Disposable;

  constructor(
    projects: ProjectRegistry,
    private readonly output: Output,
  ) {
    this.subscription = projects.forEach((project) =>
      project.onDidStartOperation((operation) => {
        const settings = project.workspace.settings();
        const isRevealed = this.begin(operation, settings);
        operation.onDidEnd((outcome) =>
          this.end(outcome, isRevealed || settings.get('revealLog') === 'never'),
        );
      }),
    );
  }

  dispose(): void {
    this.subscription.dispose();
  }

  /** Returns whether the operation's output is in view. */
  private begin({ isAutomatic, hasTerminal }: Operation, settings: Settings): boolean {
    this.output.beginRun({ clears: settings.get('clearOutputBeforeBuild') && !isAutomatic });
    if (hasTerminal) return true;
    const reveal = settings.get('revealLog');
    if (reveal === 'never' || reveal === 'error') return false;
    if (isAutomatic && !settings.get('revealLogOnAutomaticTrigger')) return false;
    this.output.showSoon({ takeFocus: reveal === 'focus' });
    return true;
  }

  private end(outcome: Outcome, staysAsItIs: boolean): void {
    this.output.endRun();
    if ('error' in outcome && outcome.error instanceof CancelledError) this.output.info('Cancelled.');
    this.output.flush();
    // Whoever has seen the output and moved on to Problems should not be pulled back.
    const toolFailed = 'exitCode' in outcome && outcome.exitCode !== 0;
    if (toolFailed && !staysAsItIs) this.output.show();
  }
}
