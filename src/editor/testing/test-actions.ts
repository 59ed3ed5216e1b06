import * as vscode from 'vscode';
import type { Checker } from '../../core/checkers/checker';
import { isObject } from '../../core/documents/validation';
import type { Project } from '../../core/project/project';
import type { KnownTests } from '../../core/testing/known-tests';
import { type FileCoverage, hasOwnCoverage } from '../../core/testing/lcov';
import type { TestChoice } from '../../core/testing/test-builder';
import { fillPlaceholders, waysToDebug } from '../../core/testing/test-launch';
import type { TestRun } from '../../core/testing/test-run';
import type { Debuggers } from '../launch/debuggers';
import { pick } from '../pick';
import type { Services } from '../projects/services';
import { LcovCoverage } from './run-reporter';

/** A run in one project. `display` is missing where the Test Explorer does not show the project. */
export interface RunSession {
  readonly known: KnownTests;
  readonly run: TestRun;
  readonly display?: vscode.TestRun;
  readonly signal?: AbortSignal;
}

/** One of the things that can be done with chosen tests. It resolves to an exit code. */
export type TestAction = (session: RunSession, choice: TestChoice, debuggers: Debuggers) => Promise<number>;

export const runTests: TestAction = ({ run }, choice) => run.run(choice);

export function checkTests(checker: Checker): TestAction {
  return async ({ known, run }, choice) => {
    const { Check } = await import('../../core/checkers/check');
    return run.under(new Check(known.project, checker)).run(choice);
  };
}

export const coverTests: TestAction = async ({ known, run, display }, choice) => {
  const { workspace } = known.project;
  const show = (files: readonly FileCoverage[]): void => {
    for (const file of files) display?.addCoverage(new LcovCoverage(file));
    // VS Code opens the view by itself only once it has shown a text editor.
    if (display && files.length > 0 && vscode.window.visibleTextEditors.length === 0)
      void vscode.commands.executeCommand('testing.openCoverage');
  };
  if (hasOwnCoverage(workspace.settings())) return run.runWithCoverage(choice, show);
  const { Coverage } = await import('../../core/coverage/coverage');
  const coverage = new Coverage(workspace);
  const exitCode = await run.under(coverage).run(choice);
  show(coverage.report?.files ?? []);
  return exitCode;
};

export const debugTests: TestAction = async ({ known, run, display, signal }, choice, debuggers) => {
  const { project } = known;
  const written = await launchConfigurationFor(project);
  return run.debug(choice, async (launch) => {
    const configuration = written && fillPlaceholders(written, launch, project.workspace.host.environment);
    return (await debuggers.debug(project, launch, { configuration, signal, session: { testRun: display } }))
      .ended;
  });
};

/** On the user's request, so it may configure and build. */
export async function refreshTests(
  known: KnownTests,
  { preflight }: Services,
  signal?: AbortSignal,
): Promise<number> {
  await preflight.prepare(known.project);
  return known.rediscover(signal);
}

/** The entry of launch.json to debug tests with. `undefined` leaves it to the detected debugger. */
async function launchConfigurationFor(project: Project): Promise<vscode.DebugConfiguration | undefined> {
  const { workspace } = project;
  const ways = waysToDebug(configurationsIn(vscode.Uri.file(workspace.folder.path)), workspace);
  const items = ways.map((value) => ({
    label: value?.name ?? 'Debug without a launch configuration',
    description: value?.type,
    value,
  }));
  const placeholder =
    'Select the launch configuration to debug with. cmake.ctest.debugLaunchTarget saves the question.';
  return (ways.length > 1 ? await pick(items, { placeholder }) : ways[0]) ?? undefined;
}

/** Those of the folder, then of the workspace file, then of the user. */
function configurationsIn(folder: vscode.Uri): vscode.DebugConfiguration[] {
  const levels = vscode.workspace.getConfiguration('launch', folder).inspect('configurations');
  // With a single folder, the workspace's are the folder's over again.
  const ofWorkspace = vscode.workspace.workspaceFile ? levels?.workspaceValue : undefined;
  return [levels?.workspaceFolderValue, ofWorkspace, levels?.globalValue].flat().filter(isConfiguration);
}

function isConfiguration(value: unknown): value is vscode.DebugConfiguration {
  return isObject(value) && typeof value.name === 'string' && typeof value.type === 'string';
}
