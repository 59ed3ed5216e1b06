import * as vscode from 'vscode';
import { Settings } from '../core/settings/settings';
import type { Log } from '../core/system/log';

/** The settings as they are now, for a folder or for the window. Without a log, mistakes go unreported. */
export function readSettings(scope?: vscode.Uri, log?: Log): Settings {
  const configuration = vscode.workspace.getConfiguration(undefined, scope ?? null);
  return new Settings(
    (name) => configuration.get(name),
    (message) => log?.warn(message),
  );
}
