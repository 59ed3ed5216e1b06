import * as vscode from 'vscode';
import { explain } from '../../core/explain/explanation';
import { explanationLines } from '../../core/explain/explanation-text';
import type { Project } from '../../core/project/project';
import { CancelledError } from '../../core/system/errors';
import type { declared, Handlers } from '../commands/catalog';
import type { Reports } from '../output/reports';
import type { Services } from '../projects/services';

const STATUS_MS = 5000;

export function explainCommands(
  { projects, preflight, notifier }: Services,
  reports: Reports,
): Handlers<typeof declared.explain> {
  const selected = async (folder: unknown): Promise<Project> => {
    const project = await projects.resolve(folder);
    await preflight.ensureSelected(project);
    await project.whenConfigureEnds();
    return project;
  };

  return {
    async 'cmake.explainConfiguration'(folder) {
      const project = await selected(folder);
      const explanation = await explain(project);
      await reports.show(`Configuration of ${project.name}`, explanationLines(explanation));
      return explanation;
    },

    async 'cmake.explainRebuild'(folder) {
      const { explainRebuild } = await import('../../core/explain/rebuild/rebuild');
      const { rebuildLines } = await import('../../core/explain/rebuild/rebuild-text');
      const project = await selected(folder);
      // A build saves the open files first, so their edits are part of the answer.
      await preflight.saveFiles(project);
      const rebuild = await notifier.withProgress(`Explaining the rebuild of ${project.name}`, (_, token) => {
        const button = new AbortController();
        token.onCancellationRequested(() => button.abort(new CancelledError()));
        return explainRebuild(project, { signal: AbortSignal.any([button.signal, project.nextCancel]) });
      });
      await reports.show(`Rebuild of ${project.name}`, rebuildLines(rebuild, { listsAll: true }));
      return rebuild;
    },

    async 'cmake.copyConfigureCommand'(folder) {
      const { commands } = await explain(await selected(folder), { masksSecrets: false });
      await vscode.env.clipboard.writeText(commands.configure);
      vscode.window.setStatusBarMessage('Copied the configure command', STATUS_MS);
    },
  };
}
