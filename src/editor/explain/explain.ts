import * as vscode from 'vscode';
import { explain } from '../../core/explain/explanation';
import { explanationLines } from '../../core/explain/explanation-text';
import type { Project } from '../../core/project/project';
import type { declared, Handlers } from '../commands/catalog';
import type { Reports } from '../output/reports';
import type { Services } from '../projects/services';

const STATUS_MS = 5000;

export function explainCommands(services: Services, reports: Reports): Handlers<typeof declared.explain> {
  const { projects, preflight } = services;
  const selected = async (folder: unknown): Promise<Project> => {
    const project = await projects.resolve(folder);
    await preflight.ensureSelected(project);
    await project.whenConfigureEnds();
    return project;
  };

  return {
    'cmake.explainFile': async (...args) =>
      (await import('./explain-file')).showFileExplanation(services, reports, args),

    async 'cmake.explainConfiguration'(folder) {
      const project = await selected(folder);
      const explanation = await explain(project);
      await reports.show(`Configuration of ${project.name}`, explanationLines(explanation));
      return explanation;
    },

    'cmake.explainRebuild': async (folder) =>
      (await import('./explain-rebuild')).showRebuild(await selected(folder), services, reports),

    async 'cmake.copyConfigureCommand'(folder) {
      const { commands } = await explain(await selected(folder), { masksSecrets: false });
      await vscode.env.clipboard.writeText(commands.configure);
      vscode.window.setStatusBarMessage('Copied the configure command', STATUS_MS);
    },
  };
}
