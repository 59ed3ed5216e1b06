import * as vscode from 'vscode';
import { Check } from '../../core/checkers/check';
import type { Checker } from '../../core/checkers/checker';
import { runThroughScript } from '../../core/checkers/terminal-script';
import type { Review } from '../../core/launch/instrument';
import { launchBeside } from '../../core/launch/launch-beside';
import { findProgram } from '../../core/project/programs';
import type { Project } from '../../core/project/project';
import { UserError } from '../../core/system/errors';
import type { LaunchTerminals } from '../launch/launch-terminals';
import type { Services } from '../projects/services';

/** Resolves once the program is on its way. Its reports follow when it has ended. */
export async function runInTerminal(
  project: Project,
  name: string,
  checker: Checker,
  terminals: LaunchTerminals,
  { notifier }: Services,
): Promise<vscode.Terminal> {
  const check = new Check(project, checker);
  const watched = await launchBeside(project, check, (snapshot) => {
    const program = findProgram(snapshot, name);
    if (program) return program;
    throw new UserError(`The project no longer has a program named "${name}". Select another launch target.`);
  });
  const conclude = ({ faults, doubt, output }: Review): void => {
    const { log } = project.workspace;
    log.toolOutput(output);
    if (faults.length > 0) void vscode.commands.executeCommand('workbench.actions.view.problems');
    else if (doubt) void notifier.show('warning', doubt);
    else log.info(`${check.title} has found nothing in "${name}".`);
  };
  return new Promise((resolve, reject) => {
    let terminal: vscode.Terminal | undefined;
    const running = runThroughScript(watched, async (launch) => {
      resolve((terminal = await terminals.run(project, launch)));
      return () => terminal?.exitStatus !== undefined || project.lifetime.aborted;
    });
    // Once the command has returned, a failure can only be shown.
    running.catch(reject);
    running
      .then((review) => review && conclude(review))
      .catch((error: unknown) => terminal && notifier.report(error));
  });
}
