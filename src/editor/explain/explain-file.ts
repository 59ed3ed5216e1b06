import path from 'node:path';
import * as vscode from 'vscode';
import { explainFile, type FileExplanation } from '../../core/explain/file-explanation';
import { fileExplanationLines } from '../../core/explain/file-explanation-text';
import { UserError } from '../../core/system/errors';
import { folderArgument, textArgument } from '../commands/calls';
import type { Reports } from '../output/reports';
import type { Services } from '../projects/services';

export async function showFileExplanation(
  { projects, preflight }: Services,
  reports: Reports,
  [argument, target]: readonly unknown[],
): Promise<FileExplanation> {
  const active = vscode.window.activeTextEditor?.document.uri;
  const written = folderArgument(argument) ?? (active?.scheme === 'file' ? active.fsPath : undefined);
  if (written === undefined) throw new UserError('No file is open. Open the source file to explain.');
  // A project may compile files that lie outside its folder.
  const project = (await projects.find(written)) ?? (await projects.resolve());
  const folder = project.workspace.folder.path;
  const file = path.resolve(folder, written);
  await preflight.prepare(project);
  const explanation = await explainFile(project, file, { target: textArgument(target) });
  await reports.show(
    `Flags of ${path.basename(file)} in ${explanation.target}`,
    fileExplanationLines(explanation, folder),
  );
  return JSON.parse(project.workspace.host.secrets.toJson(explanation)) as FileExplanation;
}
