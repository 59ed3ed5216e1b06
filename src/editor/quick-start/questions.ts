import path from 'node:path';
import * as vscode from 'vscode';
import { complaintAboutName, suggestName } from '../../core/quick-start/project-name';
import type { ProjectOptions } from '../../core/quick-start/project-options';
import { CancelledError } from '../../core/system/errors';
import { pick } from '../pick';

const kinds = [
  { label: 'C++ program', value: { language: 'C++', kind: 'program' } },
  { label: 'C++ library', value: { language: 'C++', kind: 'library' } },
  { label: 'C program', value: { language: 'C', kind: 'program' } },
  { label: 'C library', value: { language: 'C', kind: 'library' } },
] as const;

const extras = [
  { label: 'CTest', description: 'A first test', option: 'ctest' },
  { label: 'CPack', description: 'Install rules and a ZIP package', option: 'cpack' },
  { label: 'Presets', description: 'CMakePresets.json with Debug and Release', option: 'presets' },
] as const;

/** Dismissing any of the questions cancels the command. */
export async function askForOptions(directory: string): Promise<ProjectOptions> {
  const name = await vscode.window.showInputBox({
    title: 'Quick Start (1/3)',
    prompt: 'The name of the project and its target',
    value: suggestName(path.basename(directory)),
    validateInput: complaintAboutName,
    ignoreFocusOut: true,
  });
  if (name === undefined) throw new CancelledError();

  const kind = await pick<Pick<ProjectOptions, 'language' | 'kind'>>(kinds, {
    title: 'Quick Start (2/3)',
    placeholder: 'Select what to create',
  });
  const chosen = await vscode.window.showQuickPick(extras, {
    title: 'Quick Start (3/3)',
    placeHolder: 'Select any extras, then press Enter',
    canPickMany: true,
    ignoreFocusOut: true,
  });
  if (!chosen) throw new CancelledError();
  return { name, ...kind, ...Object.fromEntries(chosen.map(({ option }) => [option, true])) };
}
