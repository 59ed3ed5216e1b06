import * as vscode from 'vscode';
import { kitLabel, unspecifiedKit } from '../../core/kits/kit';
import { openSetting, UserError } from '../../core/system/errors';
import { textArgument } from '../commands/arguments';
import type { Handlers } from '../commands/catalog';
import type { ProjectFactory } from '../projects/project-factory';
import type { Services } from '../services';

const STATUS_MS = 5000;

export function kitCommands(
  { projects, kitManager, kitPrompt }: Services,
  factory: ProjectFactory,
): Handlers<'Kits'> {
  return {
    async 'cmake.scanForKits'() {
      await projects.whenReady();
      const workspace = projects.active?.workspace ?? factory.workspaceFor(undefined);
      const { length } = await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Window, title: 'Scanning for kits' },
        () => kitManager.scan(workspace),
      );
      if (length === 0) {
        throw new UserError(
          'No compiler was found. Install GCC, Clang or Visual Studio, or add its folder to cmake.additionalCompilerSearchDirs, and scan again.',
          openSetting('cmake.additionalCompilerSearchDirs'),
        );
      }
      vscode.window.setStatusBarMessage(`Found ${length} ${length === 1 ? 'kit' : 'kits'}`, STATUS_MS);
    },

    async 'cmake.selectKit'(folder) {
      const project = await projects.resolve(folder);
      await kitPrompt.ask(project);
      await project.whenConfigureEnds();
      return true;
    },

    async 'cmake.setKitByName'(argument, folder) {
      const project = await projects.resolve(folder);
      await kitPrompt.loadKits(project);
      const { kits } = project.kitMode;
      const name = textArgument(argument) ?? unspecifiedKit.name;
      const kit = kits.find(name) ?? (name === kitLabel(unspecifiedKit.name) ? unspecifiedKit : undefined);
      if (!kit) {
        const known = [...kits.projectKits, ...kits.userKits, unspecifiedKit].map((other) => other.name);
        throw new UserError(`There is no kit named "${name}". The kits are: ${known.join(', ')}.`, {
          kind: 'scanForKits',
        });
      }
      await project.kitMode.selectKit(kit);
      await project.whenConfigureEnds();
      return true;
    },

    async 'cmake.editKits'() {
      await kitManager.createUserKitsFileIfMissing();
      await vscode.window.showTextDocument(vscode.Uri.file(kitManager.userKitsFile));
    },
  };
}
