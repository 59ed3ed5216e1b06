import * as vscode from 'vscode';
import { hasDebugger } from '../../core/cmake-debugger/debugger-pipe';
import { CONFIGURING } from '../../core/driver/operation';
import type { Project } from '../../core/project/project';
import type { Disposable } from '../../core/system/events';
import { runCommand } from '../commands/calls';
import type { Notifier } from '../output/notifier';

const SETTING = 'showConfigureWithDebuggerNotification';

/** After a configure that the user started has failed, offers to run it again in the debugger. */
export function offerDebugger(project: Project, notifier: Notifier, isDebugging: () => boolean): Disposable {
  return project.onDidStartOperation((operation) =>
    operation.onDidEnd((outcome) => {
      const hasFailed =
        'exitCode' in outcome && outcome.exitCode !== 0 && operation.progress.activity === CONFIGURING;
      if (
        hasFailed &&
        !operation.options.isAutomatic &&
        !isDebugging() &&
        project.workspace.settings().get(SETTING)
      )
        void offer(project, notifier);
    }),
  );
}

async function offer(project: Project, notifier: Notifier): Promise<void> {
  const plan = await project.plan().catch(() => undefined);
  if (!plan || !hasDebugger(plan.setup.cmake)) return;
  const [debug, never] = ['Configure with CMake Debugger', 'Do Not Show Again'];
  const choice = await notifier.show('error', `${project.name} did not configure.`, debug, never);
  if (choice === debug) await runCommand('cmake.configureWithDebugger', project.sourceDirectory);
  if (choice === never)
    await vscode.workspace
      .getConfiguration('cmake')
      .update(SETTING, false, vscode.ConfigurationTarget.Global);
}
