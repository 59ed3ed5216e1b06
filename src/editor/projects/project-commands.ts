import * as vscode from 'vscode';
import { folderArgument } from '../commands/arguments';
import type { Handlers } from '../commands/catalog';
import { pick } from '../pick';
import type { Services } from '../services';

export function projectCommands({ projects }: Services): Handlers<'Projects'> {
  return {
    async 'cmake.selectActiveFolder'(folder) {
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
    },
  };
}
