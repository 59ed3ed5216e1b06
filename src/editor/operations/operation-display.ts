import * as vscode from 'vscode';
import type { ReplacedCache } from '../../core/driver/cache-copy';
import type { Operation } from '../../core/driver/operation';
import type { Project } from '../../core/project/project';
import type { Settings } from '../../core/settings/settings';
import { CancelledError } from '../../core/system/errors';
import { combine, type Disposable } from '../../core/system/events';
import type { Notifier } from '../output/notifier';
import type { Output } from '../output/output';
import type { Services } from '../projects/services';

/** Work that ends sooner would only make a notification flicker. */
const PROGRESS_DELAY_MS = 1000;
const MAX_NAMES_SHOWN = 8;

/** What the user sees of a project's operations besides their problems: the output, progress and lost entries. */
export function showOperations(project: Project, { output, notifier }: Services): Disposable {
  return combine(
    project.onDidStartOperation((operation) => {
      showOutput(operation, project.workspace.settings(), output);
      if (operation.options.isAutomatic || operation.options.terminal) return;
      const timer = setTimeout(() => showProgress(operation, project, notifier), PROGRESS_DELAY_MS);
      operation.onDidEnd(() => clearTimeout(timer));
    }),
    project.onDidLoseEntries((replaced) => {
      offerToCarryOver(replaced, project, notifier).catch((error: unknown) => notifier.report(error));
    }),
  );
}

/** Clears and reveals the output, as the settings say. */
function showOutput(operation: Operation, settings: Settings, output: Output): void {
  const { isAutomatic, terminal } = operation.options;
  const reveal = settings.get('revealLog');
  const revealsNow =
    !terminal &&
    reveal !== 'never' &&
    reveal !== 'error' &&
    (!isAutomatic || settings.get('revealLogOnAutomaticTrigger'));
  output.beginRun({ clears: settings.get('clearOutputBeforeBuild') && !isAutomatic });
  if (revealsNow) output.showSoon({ takeFocus: reveal === 'focus' });

  operation.onDidEnd((outcome) => {
    output.endRun();
    if ('error' in outcome && outcome.error instanceof CancelledError) output.info('Cancelled.');
    output.flush();
    // Whoever has seen the output and moved on to Problems should not be pulled back.
    const toolFailed = 'exitCode' in outcome && outcome.exitCode !== 0;
    if (toolFailed && !terminal && !revealsNow && reveal !== 'never') output.show();
  });
}

function showProgress(operation: Operation, project: Project, notifier: Notifier): void {
  const { progress } = operation;
  const ended = new Promise((resolve) => operation.onDidEnd(resolve));
  void notifier.withProgress(project.name, (report, token) => {
    token.onCancellationRequested(() => project.cancel());
    let shown = 0;
    const show = (): void => {
      report(progress.label, progress.percent === undefined ? undefined : progress.percent - shown);
      shown = progress.percent ?? shown;
    };
    show();
    progress.onDidChange(show);
    return ended;
  });
}

async function offerToCarryOver(
  replaced: ReplacedCache,
  project: Project,
  notifier: Notifier,
): Promise<void> {
  const { lostEntries, copy } = replaced;
  const more =
    lostEntries.length > MAX_NAMES_SHOWN ? ` and ${lostEntries.length - MAX_NAMES_SHOWN} more` : '';
  const [carry, open] = ['Carry Over', 'Open Old Cache'];
  const answer = await notifier.show(
    'warning',
    `${project.name} has a new cache for its new toolchain. These entries of the old one were set by hand: ${lostEntries.slice(0, MAX_NAMES_SHOWN).join(', ')}${more}.`,
    carry,
    open,
  );
  if (answer === carry) await project.carryOver(replaced);
  if (answer !== open) return;
  await vscode.window.showTextDocument(vscode.Uri.file(copy));
  // Pressing a button closes a notification, and whoever has looked has yet to decide.
  await offerToCarryOver(replaced, project, notifier);
}
