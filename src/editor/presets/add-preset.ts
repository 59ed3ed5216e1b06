import path from 'node:path';
import * as vscode from 'vscode';
import { withPresetAdded } from '../../core/presets/add-preset';
import type { PresetKind } from '../../core/presets/preset';
import { configurePresetFor, type PresetTemplate, templateOf } from '../../core/project/preset-templates';
import type { Project } from '../../core/project/project';
import { CancelledError, UserError } from '../../core/system/errors';
import { runCommand } from '../commands/run-command';
import { kitItem } from '../kits/kit-picker';
import { pick, type PickItem, separator } from '../pick';
import { editAndSave } from './edit-and-save';
import { presetItem, presetLabel } from './preset-labels';

/** Asks what to start from and for a name, and adds the preset. Resolves to its name. */
export async function addPreset(project: Project, kind: PresetKind): Promise<string> {
  const mode = project.modes.presets;
  await mode.refresh();
  const { graph } = mode.files.require();
  const template = await (kind === 'configure'
    ? pickConfigureTemplate(project)
    : pickDependentTemplate(project, kind));
  const name = await vscode.window.showInputBox({
    prompt: `The name of the new ${kind} preset`,
    value: template.suggestedName,
    validateInput(text) {
      if (text.trim() === '') return 'A preset needs a name.';
      return graph.has(kind, text.trim()) ? `There is a ${kind} preset of this name already.` : undefined;
    },
  });
  if (name === undefined) throw new CancelledError();

  // The shared file cannot refer to the user's own presets.
  const baseFile = template.base?.origin.place?.file;
  const isPersonal = baseFile !== undefined && !graph.isShared(baseFile);
  const file = path.join(project.sourceDirectory, isPersonal ? 'CMakeUserPresets.json' : 'CMakePresets.json');
  await editAndSave(file, (text) => withPresetAdded(text, kind, { name: name.trim(), ...template.fields }));
  await project.modes.refresh();
  return name.trim();
}

async function pickConfigureTemplate(project: Project): Promise<PresetTemplate> {
  const { kits, presets } = project.modes;
  for (;;) {
    await kits.refresh();
    const items: PickItem<PresetTemplate | 'scan'>[] = [
      { label: 'Custom', description: "CMake's default compilers", value: configurePresetFor({}) },
      {
        label: 'Toolchain file',
        description: 'Edit its path afterwards',
        value: configurePresetFor({ toolchainFile: '${workspaceFolder}/toolchain.cmake' }),
      },
      separator('compilers'),
      ...[...kits.catalog.projectKits, ...kits.catalog.userKits].map((kit) => ({
        ...kitItem(kit),
        value: configurePresetFor(kit),
      })),
      { label: '[Scan for Compilers]', value: 'scan' },
      separator('inherit'),
      ...presets.all('configure').map((base) => ({
        ...presetItem(base),
        label: `Inherit from ${presetLabel(base)}`,
        value: templateOf('configure', base),
      })),
    ];
    const choice = await pick(items, { placeholder: 'Start the configure preset from' });
    if (choice !== 'scan') return choice;
    await runCommand('cmake.scanForCompilers');
  }
}

function pickDependentTemplate({ modes: { presets } }: Project, kind: PresetKind): Promise<PresetTemplate> {
  const bases = [...presets.all('configure'), ...(kind === 'workflow' ? [] : presets.all(kind))];
  if (bases.length === 0)
    throw new UserError(`A ${kind} preset needs a configure preset. Add one of those first.`);
  const items = bases.map((base) => ({
    ...presetItem(base),
    label: `${base.kind === kind ? 'Inherit from' : 'For'} ${presetLabel(base)}`,
    value: templateOf(kind, base),
  }));
  return pick(items, { placeholder: `Start the ${kind} preset from` });
}
