import * as vscode from 'vscode';

const CMAKE_TOOLS = 'ms-vscode.cmake-tools';
const STATE_KEY = 'saidCMakeToolsIsEnabled';

/** Both extensions use the same command ids, so while CMake Tools is enabled this one stays out of its way. */
export function yieldToCMakeTools({ globalState }: vscode.ExtensionContext): boolean {
  const isEnabled = vscode.extensions.getExtension(CMAKE_TOOLS) !== undefined;
  if (isEnabled === globalState.get<boolean>(STATE_KEY, false)) return isEnabled;

  void globalState.update(STATE_KEY, isEnabled);
  if (isEnabled) {
    // eslint-disable-next-line no-restricted-properties -- the text is fixed, and the notifier is never loaded
    void vscode.window
      .showWarningMessage(
        'CMake Workbench is paused, because CMake Tools is enabled and uses the same commands. Disable one of the two and reload the window.',
        'Show CMake Tools',
      )
      .then(
        (button) =>
          button &&
          vscode.commands.executeCommand('workbench.extensions.search', `@installed @id:${CMAKE_TOOLS}`),
      );
  }
  return isEnabled;
}
