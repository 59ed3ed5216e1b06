import * as vscode from 'vscode';
import type { Project } from '../../core/project/project';
import { describeGenerator } from '../../core/setup/generator';
import { messageOf } from '../../core/system/errors';
import type { declared, Handlers } from '../commands/catalog';
import type { Services } from '../projects/services';
import { BOOKMARKS_KEY } from '../side-bar/bookmarks';

export function troubleshootingCommands(
  { projects, output }: Services,
  { workspaceState: state, extension }: vscode.ExtensionContext,
): Handlers<typeof declared.troubleshooting> {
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

/** A project's state for a bug report. It names cache entries and variables without their values, which may be secret. */
async function describeProject(project: Project): Promise<object> {
  const setup = await project.plan().then(
    ({ setup: { cmake, generator, buildDirectory, buildType, cache, configure } }) => ({
      cmake: `${cmake.path} ${cmake.version}`,
      generator: describeGenerator(generator.value),
      buildDirectory,
      buildType,
      cacheEntries: [...cache.keys()],
      environmentVariables: [...configure.environment.changes.keys()],
    }),
    messageOf,
  );
  const { sourceDirectory, modes, selection, snapshot } = project;
  return {
    sourceDirectory,
    usesPresets: modes.usesPresets,
    selection: selection.values,
    setup,
    model: snapshot && { targets: snapshot.targets.length, toolchains: snapshot.toolchains },
    mistakes: modes.current.problems,
  };
}
