import * as vscode from 'vscode';
import type { SettingKey } from '../../core/settings/settings';
import type { Handler, Handlers } from '../commands/catalog';
import type { HiddenCommands, HideableCommand } from '../status-bar/hidden-commands';

/** The settings that add to each kind of preset. */
export const presetOverrides = {
  configure: ['configureArgs', 'cacheInit', 'environmentSetupScript', 'environment', 'configureEnvironment'],
  build: ['buildArgs', 'buildToolArgs', 'buildEnvironment'],
  test: ['ctestArgs', 'testEnvironment'],
  package: ['cpackArgs', 'cpackEnvironment'],
} satisfies Record<string, SettingKey[]>;

export function settingsCommands(extensionId: string, hidden: HiddenCommands): Handlers<'Settings'> {
  const opening =
    (query: string): Handler =>
    () =>
      vscode.commands.executeCommand('workbench.action.openSettings', query);
  const showing = (keys: readonly SettingKey[]): Handler =>
    opening(`@id:${keys.map((key) => `cmake.${key}`).join(',')}`);
  const hiding =
    (command: HideableCommand): Handler =>
    (hide) =>
      hidden.set(command, hide !== false);

  return {
    'cmake.openSettings': opening(`@ext:${extensionId}`),
    'cmake.projectStatus.openVisibilitySettings': showing([
      'options.statusBarVisibility',
      'options.advanced',
    ]),
    'cmake.viewConfigureSettings': showing(presetOverrides.configure),
    'cmake.viewBuildSettings': showing(presetOverrides.build),
    'cmake.viewTestSettings': showing(presetOverrides.test),
    'cmake.viewPackageSettings': showing(presetOverrides.package),
    'cmake.hideBuildCommand': hiding('build'),
    'cmake.hideDebugCommand': hiding('debug'),
    'cmake.hideLaunchCommand': hiding('launch'),
  };
}
