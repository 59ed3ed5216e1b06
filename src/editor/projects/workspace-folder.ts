import * as vscode from 'vscode';
import type { Project } from '../../core/project/project';

/** `undefined` once the folder has been removed. */
export function workspaceFolderOf({ workspace }: Project): vscode.WorkspaceFolder | undefined {
  return vscode.workspace.workspaceFolders?.find(({ uri }) => uri.fsPath === workspace.folder.path);
}
