import type * as vscode from 'vscode';
import type { CommandResult } from 'vscode-cmake-tools';
import { DID_NOT_FINISH } from '../../core/project/job';
import type { Project } from '../../core/project/project';
import { abortable } from '../../core/system/async';
import { CancelledError, messageOf } from '../../core/system/errors';
import { combine } from '../../core/system/events';
import type { Services } from '../services';

const MAX_CHARACTERS = 16 * 1024 * 1024;

/** Runs a job that is given `signal`, and collects what its tools print. It never rejects. */
export async function resultOf(
  project: Project,
  { preflight }: Services,
  token: vscode.CancellationToken | undefined,
  run: (signal: AbortSignal) => Promise<number>,
): Promise<CommandResult> {
  const abort = new AbortController();
  const cancel = (): void => abort.abort(new CancelledError());
  if (token?.isCancellationRequested) cancel();
  const output = { stdout: '', stderr: '' };
  const subscriptions = combine(
    ...(token ? [token.onCancellationRequested(cancel)] : []),
    project.onDidStartOperation((operation) => {
      if (operation.signal !== abort.signal) return;
      operation.onDidOutput(({ lines, stream }) => {
        if (output[stream].length < MAX_CHARACTERS) output[stream] += `${lines.join('\n')}\n`;
      });
    }),
  );
  const resultWith = (exitCode: number, complaint = ''): CommandResult => {
    const { secrets } = project.workspace.host;
    return { exitCode, stdout: secrets.mask(output.stdout), stderr: secrets.mask(output.stderr + complaint) };
  };
  try {
    await abortable(preflight.prepare(project), abort.signal);
    return resultWith(await run(abort.signal));
  } catch (error) {
    return resultWith(DID_NOT_FINISH, messageOf(error));
  } finally {
    subscriptions.dispose();
  }
}
