import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { KitManager } from '../../core/kits/kit-manager';
import { Project } from '../../core/project/project';
import { expand } from '../../core/settings/expansion';
import type { Folder, Workspace } from '../../core/settings/workspace';
import { workspaceScope } from '../../core/settings/workspace-scope';
import type { Toolbox } from '../../core/setup/toolbox';
import type { Host } from '../../core/system/host';
import type { Log } from '../../core/system/log';
import { commandDefinitions } from '../commands/catalog';
import { readSettings } from '../settings';

interface Parts {
  readonly host: Host;
  readonly log: Log;
  readonly toolbox: Toolbox;
  readonly kitManager: KitManager;
  readonly state: vscode.Memento;
}

/** Makes core's projects out of VS Code's folders, settings, commands and storage. */
export class ProjectFactory {
  constructor(private readonly parts: Parts) {}

  /** Without a folder, as in an empty window, relative paths start at the home directory. */
  workspaceFor(folder: vscode.WorkspaceFolder | undefined): Workspace {
    const { host, log, toolbox } = this.parts;
    return {
      host,
      log,
      folder: folder ? toFolder(folder) : { name: '', path: os.homedir() },
      allFolders: () => (vscode.workspace.workspaceFolders ?? []).map(toFolder),
      settings: () => readSettings(folder?.uri, log),
      runCommand: (id) =>
        toolbox.trail.follow(id, async () =>
          // Our own commands answer for the folder whose setting is being read, not for the active one.
          vscode.commands.executeCommand(id, ...(folder && id in commandDefinitions ? [folder] : [])),
        ),
    };
  }

  async sourceDirectoryOf(folder: vscode.WorkspaceFolder): Promise<string> {
    const workspace = this.workspaceFor(folder);
    const written = await expand(workspace.settings().get('sourceDirectory'), workspaceScope(workspace));
    const directory = path.resolve(folder.uri.fsPath, written);
    return path.basename(directory) === 'CMakeLists.txt' ? path.dirname(directory) : directory;
  }

  create(folder: vscode.WorkspaceFolder, sourceDirectory: string): Project {
    const { toolbox, kitManager, state } = this.parts;
    const key = `selection:${sourceDirectory}`;
    const store = { read: () => state.get(key), write: (value: unknown) => state.update(key, value) };
    return new Project({ workspace: this.workspaceFor(folder), sourceDirectory, toolbox, kitManager, store });
  }
}

function toFolder({ name, uri }: vscode.WorkspaceFolder): Folder {
  return { name, path: uri.fsPath };
}
