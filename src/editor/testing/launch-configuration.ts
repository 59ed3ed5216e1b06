import * as vscode from 'vscode';
import { isObject } from '../../core/documents/validation';
import type { Project } from '../../core/project/project';
import { openSetting, UserError } from '../../core/system/errors';
import { hasPlaceholders } from '../../core/testing/placeholders';
import { pick } from '../pick';

/** The entry of launch.json to debug tests with. `undefined` leaves it to the detected debugger. */
export async function launchConfigurationFor({
  workspace,
}: Project): Promise<vscode.DebugConfiguration | undefined> {
  const settings = workspace.settings();
  if (settings.get('ctest.neverDebugTestsWithLaunchConfiguration')) return undefined;
  const all = configurationsIn(vscode.Uri.file(workspace.folder.path));
  const name = settings.get('ctest.debugLaunchTarget');
  if (name !== null) {
    const named = all.find((configuration) => configuration.name === name);
    if (named) return named;
    throw new UserError(
      `cmake.ctest.debugLaunchTarget is "${name}", but no launch configuration has that name. Add one to launch.json, or clear the setting.`,
      openSetting('cmake.ctest.debugLaunchTarget'),
    );
  }
  const forTests = all.filter(hasPlaceholders);
  if (forTests.length <= 1) return forTests[0];
  return pick(
    forTests.map((value) => ({ label: value.name, description: value.type, value })),
    {
      placeholder:
        'Select the launch configuration to debug with. cmake.ctest.debugLaunchTarget saves the question.',
    },
  );
}

/** Those of the folder, then of the workspace file, then of the user. */
function configurationsIn(folder: vscode.Uri): vscode.DebugConfiguration[] {
  const levels = vscode.workspace.getConfiguration('launch', folder).inspect('configurations');
  // With a single folder, the workspace's are the folder's over again.
  const ofWorkspace = vscode.workspace.workspaceFile ? levels?.workspaceValue : undefined;
  return [levels?.workspaceFolderValue, ofWorkspace, levels?.globalValue].flat().filter(isConfiguration);
}

function isConfiguration(value: unknown): value is vscode.DebugConfiguration {
  return isObject(value) && typeof value.name === 'string' && typeof value.type === 'string';
}
