import * as vscode from 'vscode';
import { unspecifiedKit } from '../../core/kits/kit';
import type { Project } from '../../core/project/project';
import { createProject } from '../../core/quick-start/create-project';
import { assertVacant } from '../../core/quick-start/new-files';
import { INITIAL_PRESET } from '../../core/quick-start/presets-template';
import { checkOptions } from '../../core/quick-start/project-options';
import { UserError } from '../../core/system/errors';
import { folderArgument } from '../commands/arguments';
import type { Handlers } from '../commands/catalog';
import { pick } from '../pick';
import type { ProjectRegistry } from '../projects/project-registry';
import type { Services } from '../services';
import { askForOptions } from './questions';

export function quickStartCommands({ projects, preflight }: Services): Handlers<'Quick Start'> {
  return {
    async 'cmake.quickStart'(folder, writtenOptions) {
      const mayAsk = writtenOptions === undefined;
      const project = await chooseProject(projects, folder, mayAsk);
      const { sourceDirectory, selection } = project;
      // Before the questions, so that nobody answers them in vain.
      await assertVacant(sourceDirectory, ['CMakeLists.txt']);
      const options = mayAsk ? await askForOptions(sourceDirectory) : checkOptions(writtenOptions);

      const mainSource = await createProject(sourceDirectory, options);
      // At once: a project that is noticed without a selection asks for one.
      await selection.update({
        ...(options.presets && { configurePreset: INITIAL_PRESET }),
        ...(!mayAsk && { kit: selection.values.kit ?? unspecifiedKit.name }),
      });
      await vscode.window.showTextDocument(vscode.Uri.file(mainSource), { preview: false });

      const created = await projects.resolve(sourceDirectory);
      projects.activate(created);
      await preflight.ensureSelected(created);
      await created.configureIfStale();
      return true;
    },
  };
}

/** The one that is named, else one that has no CMakeLists.txt yet. */
async function chooseProject(projects: ProjectRegistry, folder: unknown, mayAsk: boolean): Promise<Project> {
  await projects.whenReady();
  if (!vscode.workspace.workspaceFolders?.length)
    throw new UserError('Quick Start needs a folder to create the project in. Open one first.');
  const [first, ...others] = projects.all.filter((project) => !projects.usable.includes(project));
  if (!first || folderArgument(folder) !== undefined) return projects.resolve(folder);
  if (others.length === 0) return first;
  if (!mayAsk)
    throw new UserError(
      'Several folders have no project yet. Name one as the first argument of cmake.quickStart.',
    );
  return pick(
    [first, ...others].map((project) => ({
      label: project.name,
      description: project.sourceDirectory,
      value: project,
    })),
    { title: 'Quick Start', placeholder: 'Select the folder to create the project in' },
  );
}
