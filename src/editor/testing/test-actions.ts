import type * as vscode from 'vscode';
import type { KnownTests } from '../../core/testing/known-tests';
import { fillPlaceholders } from '../../core/testing/placeholders';
import type { TestChoice } from '../../core/testing/test-builder';
import type { TestRun } from '../../core/testing/test-run';
import type { Services } from '../services';
import { LcovCoverage } from './coverage';
import { launchConfigurationFor } from './launch-configuration';

/** A run in one project. `display` is missing where the Test Explorer does not show the project. */
export interface RunSession {
  readonly known: KnownTests;
  readonly run: TestRun;
  readonly display?: vscode.TestRun;
  readonly signal?: AbortSignal;
}

/** One of the things that can be done with chosen tests. It resolves to an exit code. */
export type TestAction = (session: RunSession, choice: TestChoice, services: Services) => Promise<number>;

export const runTests: TestAction = ({ run }, choice) => run.run(choice);

export const coverTests: TestAction = ({ run, display }, choice) =>
  run.runWithCoverage(choice, (files) => {
    for (const file of files) display?.addCoverage(new LcovCoverage(file));
  });

export const debugTests: TestAction = async (
  { known: { project }, run, display, signal },
  choice,
  { debuggers },
) => {
  const written = await launchConfigurationFor(project);
  return run.debug(choice, async (launch) => {
    const configuration = written && fillPlaceholders(written, launch, project.workspace.host.environment);
    return (await debuggers.debug(project, launch, { configuration, signal, session: { testRun: display } }))
      .ended;
  });
};
