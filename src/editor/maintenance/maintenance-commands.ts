import * as vscode from 'vscode';
import { describeProject } from '../../core/project/project-report';
import type { Handlers } from '../commands/catalog';
import type { Services } from '../services';
import { BOOKMARKS_KEY } from '../side-bar/bookmarks';

export function maintenanceCommands(
  { projects, output }: Services,
  { workspaceState: state, extension }: vscode.ExtensionContext,
): Handlers<'Troubleshooting'> {
  return {
    async 'cmake.viewLog'() {
      await output.whenFileIsWritten();
      await vscode.window.showTextDocument(vscode.Uri.file(output.logFile));
    },

    async 'cmake.logDiagnostics'() {
      await projects.whenReady();
      const { version } = extension.packageJSON as { version: string };
      const report = {
        extension: version,
        vscode: vscode.version,
        platform: process.platform,
        isTrusted: vscode.workspace.isTrusted,
        projects: await Promise.all(projects.all.map(describeProject)),
      };
      output.toolOutput([JSON.stringify(report, null, 2)]);
      output.flush();
      output.show();
    },

    'cmake.clearBuildDiagnostics'() {
      for (const project of projects.all) project.problems.clearBuild();
    },

    async 'cmake.resetState'() {
      await projects.whenReady();
      await Promise.all(projects.all.map((project) => project.reset()));
      await Promise.all(
        state
          .keys()
          .filter((key) => key !== BOOKMARKS_KEY)
          .map(async (key) => state.update(key, undefined)),
      );
      output.info("Forgot this workspace's kits, variants, presets and targets.");
    },
  };
}
