import type { Host } from '../system/host';
import type { Log } from '../system/log';
import type { Settings } from './settings';

export interface Folder {
  readonly name: string;
  readonly path: string;
}

export interface SettingsFile {
  readonly file: string;
  /** Where in the file the settings stand. */
  readonly root: readonly string[];
}

/** What core needs from the program around it, seen from one workspace folder. */
export interface Workspace {
  readonly host: Host;
  readonly log: Log;
  readonly folder: Folder;
  allFolders(): readonly Folder[];
  settings(): Settings;
  /** The files that settings may come from, strongest first. They need not exist. */
  settingsFiles(): readonly SettingsFile[];
  /** Runs an editor command for `${command:id}`. */
  runCommand(id: string): Promise<unknown>;
  /** Runs an editor task by its label, and resolves to its exit code. */
  runTask(label: string, signal: AbortSignal): Promise<number>;
}
