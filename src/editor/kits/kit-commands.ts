import * as vscode from 'vscode';
import { unspecifiedKit } from '../../core/kits/kit';
import { kitNamed } from '../../core/project/named-choices';
import { openSetting, UserError } from '../../core/system/errors';
import { textArgument } from '../commands/arguments';
import type { Handlers } from '../commands/catalog';
import { kitModeOf } from '../projects/mode-guards';
import type { ProjectFactory } from '../projects/project-factory';
import type { Services } from '../services';

const STATUS_MS = 5000;

export function kitCommands(
  { projects, kitManager, setupPrompt }: Services,
  factory: ProjectFactory,
): Handlers<'Kits'> {
  const scan = async (): Promise<void> => {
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
  };

  return {
    'cmake.scanForKits': scan,
    'cmake.scanForCompilers': scan,

    async 'cmake.selectKit'(folder) {
      const project = await projects.resolve(folder);
      await kitModeOf(project);
      await setupPrompt.loadKits(project);
      await setupPrompt.ask(project);
      await project.whenConfigureEnds();
      return true;
    },

    async 'cmake.setKitByName'(argument, folder) {
      const project = await projects.resolve(folder);
      const mode = await kitModeOf(project);
      await setupPrompt.loadKits(project);
      await mode.selectKit(kitNamed(project, textArgument(argument) ?? unspecifiedKit.name));
      await project.whenConfigureEnds();
      return true;
    },

    async 'cmake.editKits'() {
      await kitManager.createUserKitsFileIfMissing();
      await vscode.window.showTextDocument(vscode.Uri.file(kitManager.userKitsFile));
    },
  };
}
