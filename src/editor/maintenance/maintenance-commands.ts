import * as vscode from 'vscode';
import type { Handlers } from '../commands/catalog';
import type { Services } from '../services';

export function maintenanceCommands(
  { projects, output }: Services,
  state: vscode.Memento,
): Handlers<'Troubleshooting'> {
  return {
    async 'cmake.viewLog'() {
      await output.whenFileIsWritten();
      await vscode.window.showTextDocument(vscode.Uri.file(output.logFile));
    },

    'cmake.clearBuildDiagnostics'() {
      for (const project of projects.all) project.problems.clearBuild();
    },

    async 'cmake.resetState'() {
      await projects.whenReady();
      await Promise.all(projects.all.map((project) => project.reset()));
      await Promise.all(state.keys().map(async (key) => state.update(key, undefined)));
      output.info("Forgot this workspace's kits, variants and targets.");
    },
  };
}
