import path from 'node:path';
import * as vscode from 'vscode';
import type { PresetKind } from '../../core/presets/preset';
import { defaultPresetNames } from '../../core/project/preset-mode';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import { isFile } from '../../core/system/files';
import { textArgument } from '../commands/arguments';
import type { Handler, Handlers } from '../commands/catalog';
import { presetModeOf } from '../projects/mode-guards';
import type { Services } from '../services';
import { addPreset } from './add-preset';
import { pickPreset } from './preset-picker';

export function presetCommands({
  projects,
  setupPrompt,
}: Services): Handlers<'Presets'> & Handlers<'Preset substitutions'> {
  const select = async (project: Project, kind: PresetKind, name: string): Promise<true> => {
    await (await presetModeOf(project)).select(kind, name);
    await project.whenConfigureEnds();
    return true;
  };

  const selecting =
    (kind: PresetKind): Handler =>
    async (folder) => {
      const project = await projects.resolve(folder);
      await presetModeOf(project);
      if (kind === 'configure') {
        await setupPrompt.ask(project);
        await project.whenConfigureEnds();
        return true;
      }
      if (kind !== 'workflow') await setupPrompt.ensure(project);
      return select(project, kind, await pickPreset(project, kind));
    };

  const setting =
    (kind: PresetKind): Handler =>
    async (argument, folder) => {
      const name = textArgument(argument) ?? defaultPresetNames[kind];
      if (name === undefined)
        throw new UserError(`Give the name of the ${kind} preset as the first argument.`);
      return select(await projects.resolve(folder), kind, name);
    };

  const adding =
    (kind: PresetKind): Handler =>
    async (folder) => {
      const project = await projects.resolve(folder);
      const name = await addPreset(project, kind);
      return project.modes.usesPresets ? select(project, kind, name) : true;
    };

  const naming =
    (kind: PresetKind): Handler =>
    async (folder) => {
      const project = await projects.resolve(folder);
      const { modes } = project;
      await modes.refresh();
      return modes.usesPresets ? (modes.presets.active(kind)?.name ?? defaultPresetNames[kind] ?? '') : '';
    };

  return {
    'cmake.selectConfigurePreset': selecting('configure'),
    'cmake.selectBuildPreset': selecting('build'),
    'cmake.selectTestPreset': selecting('test'),
    'cmake.selectPackagePreset': selecting('package'),
    'cmake.selectWorkflowPreset': selecting('workflow'),
    'cmake.setConfigurePreset': setting('configure'),
    'cmake.setBuildPreset': setting('build'),
    'cmake.setTestPreset': setting('test'),
    'cmake.setPackagePreset': setting('package'),
    'cmake.setWorkflowPreset': setting('workflow'),
    'cmake.addConfigurePreset': adding('configure'),
    'cmake.addBuildPreset': adding('build'),
    'cmake.addTestPreset': adding('test'),
    'cmake.addPackagePreset': adding('package'),
    'cmake.addWorkflowPreset': adding('workflow'),
    'cmake.activeConfigurePresetName': naming('configure'),
    'cmake.activeBuildPresetName': naming('build'),
    'cmake.activeTestPresetName': naming('test'),
    'cmake.activePackagePresetName': naming('package'),
    'cmake.activeWorkflowPresetName': naming('workflow'),
    async 'cmake.useCMakePresets'(folder) {
      const { modes } = await projects.resolve(folder);
      return (await modes.decide()) === modes.presets;
    },
    async 'cmake.openCMakePresets'(folder) {
      const { sourceDirectory } = await projects.resolve(folder);
      for (const name of ['CMakePresets.json', 'CMakeUserPresets.json']) {
        const file = path.join(sourceDirectory, name);
        if (!(await isFile(file))) continue;
        await vscode.window.showTextDocument(vscode.Uri.file(file));
        return;
      }
      throw new UserError(
        `There is no CMakePresets.json in ${sourceDirectory}. Run "CMake: Add Configure Preset" to make one.`,
      );
    },
  };
}
