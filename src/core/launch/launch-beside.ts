// A program of the project, built beside the active build to run under a checker or for coverage.
import path from 'node:path';
import type { Snapshot } from '../driver/snapshot';
import { buildForLaunch } from '../project/prerequisites';
import { findProgram, type Program } from '../project/programs';
import type { Project, RunOptions, Work } from '../project/project';
import { runBeside } from '../project/side-build';
import type { BuildSetup } from '../setup/build-setup';
import { UserError } from '../system/errors';
import { contains, statNow } from '../system/files';
import type { Instrument, Observation, Review } from './instrument';
import { type Launch, launchIn } from './launch';

export interface WatchedLaunch {
  /** As it would start unwatched, but for the wrapper. */
  readonly launch: Launch;
  /** To be added to its environment. */
  readonly variables: Readonly<Record<string, string>>;
  /** Must be called once, when the program has ended or will not start. */
  finish(): Promise<Review | undefined>;
}

/** It leaves the project's queue before it resolves, so that one can build while the program runs. */
export async function launchBeside(
  project: Project,
  instrument: Instrument,
  choose: (snapshot: Snapshot) => Program,
  options: Pick<RunOptions, 'signal'> = {},
): Promise<WatchedLaunch> {
  let built: { program: Program; setup: BuildSetup; observation: Observation } | undefined;
  const work: Work = async (driver) => {
    const exitCode = await driver.configureIfStale();
    if (exitCode !== 0 || !driver.snapshot) return exitCode;
    await buildForLaunch(project, choose(driver.snapshot), (targets) => driver.build(targets));
    // The build may have moved it.
    const program = choose(driver.snapshot);
    built = { program, setup: driver.setup, observation: await instrument.begin(driver) };
    return 0;
  };
  await runBeside(project, instrument.build, (apart) => project.run(work, { ...options, apart }));
  if (!built)
    throw new UserError('The project did not configure. See Problems or the output.', { kind: 'showOutput' });

  const { program, setup, observation } = built;
  try {
    const launch = await launchIn(project, inUsualDirectory(program, project.snapshot), {
      ...options,
      setup,
    });
    const watch = observation.watch(launch);
    return {
      launch: { ...launch, launchers: [...(watch.wrapper ?? []), ...(launch.launchers ?? [])] },
      variables: watch.variables ?? {},
      finish: () => Promise.resolve(watch.review?.([])).finally(() => observation.end()),
    };
  } catch (error) {
    await observation.end();
    throw error;
  }
}

/** A project that puts its program outside the build directory tends to keep the program's data there. */
function inUsualDirectory(program: Program, active: Snapshot | undefined): Program {
  const artifact = active && findProgram(active, program.name)?.artifact;
  if (!artifact || contains(active.buildDirectory, artifact) || !statNow(path.dirname(artifact)))
    return program;
  return { workingDirectory: path.dirname(artifact), ...program };
}
