import * as vscode from 'vscode';
import { UserError } from '../../core/system/errors';
import { statOf } from '../../core/system/files';
import { folderArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import { pick } from '../pick';
import type { Services } from '../services';

export function projectCommands({ projects }: Services): Handlers<'Projects'> {
  const select: Handler = async (folder) => {
    const named = await projects.resolve(folder);
    if (folderArgument(folder) !== undefined) {
      projects.activate(named);
      return;
    }
    const items = projects.usable.map((project) => ({
      label: project.name,
      description: vscode.workspace.asRelativePath(project.sourceDirectory),
      value: project,
    }));
    projects.activate(await pick(items, { placeholder: 'Select the active project', current: named }));
  };

  return {
    'cmake.selectActiveFolder': select,
    'cmake.selectWorkspace': select,
    async 'cmake.appendBuildDirectoryToWorkspace'(folder) {
      const { buildDirectory } = await (await projects.resolve(folder)).locate();
      if (!(await statOf(buildDirectory)))
        throw new UserError(`${buildDirectory} does not exist yet. Configure first.`);
      const folders = vscode.workspace.workspaceFolders ?? [];
      if (folders.some(({ uri }) => uri.fsPath === buildDirectory)) return;
      vscode.workspace.updateWorkspaceFolders(folders.length, 0, { uri: vscode.Uri.file(buildDirectory) });
    },
  };
}
