import type { Host } from '../system/host';
import type { Log } from '../system/log';
import type { Settings } from './settings';

export interface Folder {
  readonly name: string;
  readonly path: string;
}

/** What core needs from the program around it, seen from one workspace folder. */
export interface Workspace {
  readonly host: Host;
  readonly log: Log;
  readonly folder: Folder;
  allFolders(): readonly Folder[];
  settings(): Settings;
  /** Runs an editor command for `${command:id}`. */
  runCommand(id: string): Promise<unknown>;
  /** Runs an editor task by its label, and resolves to its exit code. */
  runTask(label: string, signal: AbortSignal): Promise<number>;
}
